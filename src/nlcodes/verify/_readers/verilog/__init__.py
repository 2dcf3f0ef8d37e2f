"""Reading hardware: Yosys elaborates the source, and its netlist becomes a circuit."""
