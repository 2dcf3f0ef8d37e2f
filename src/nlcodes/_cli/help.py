"""Lay out a command's `--help`. Typer groups flags only under Rich, and each in one group alone."""

from typing import Any

from typer.core import TyperArgument, TyperCommand

# The flags of `verify` and `distance`, by their parameters' names. Some are in several groups.
_GROUPS = {
    "To say what is claimed": "distance detects corrects flags",
    "To check your Python validator": "function pattern assume_pure",
    "To check your Python encoder or decoder": (
        "encoder data_bits decoder word_bits raises symbol_bits assume_pure"
    ),
    "To check Verilog": "verilog netlist top include define parameters symbol_bits",
    "To check a CRC": "crc data_bits width notation",
    "To check a named check digit": "scheme n",
    "To check a matrix or a polynomial": (
        "generator parity_check coefficients q n field_polynomial bits"
    ),
    "To check a quantum CSS code": "hx hz css",
    "To check a list of barcodes": "codebook column columns separator metric bits case_sensitive",
    "To check a sample sheet": "sample_sheet strict",
    "To check a codec or a Liu-Xing code": "codec q n d b modulus sum_modulus",
    "To choose how it is proved": "method confirm check certificate write_certificate",
}


class CommandWithHelp(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        arguments, rows = [], {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, TyperArgument):  # Typer would add its Python type.
                arguments.append((parameter.metavar, parameter.help or ""))
            else:
                rows[parameter.name] = parameter.get_help_record(ctx)
        groups = _GROUPS if self.name in ("verify", "distance") else {}
        sections: dict[str, list[Any]] = {"Arguments": arguments}
        for heading, names in groups.items():
            sections[heading] = [rows[name] for name in names.split() if name in rows]
        grouped = " ".join(groups.values()).split()
        sections["Options"] = [row for name, row in rows.items() if name not in grouped]
        for heading, section in sections.items():
            if section:
                with formatter.section(heading):
                    formatter.write_dl(section)
