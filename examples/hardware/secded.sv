// A (13, 8) Hsiao code, which stands for your own core.
package secded_pkg;
  // The syndrome of each data bit. Each has odd weight, so no two errors look like one.
  localparam logic [4:0] COLUMN[8] = '{7, 11, 13, 14, 19, 21, 22, 25};

  function automatic logic [4:0] checks(logic [7:0] data);
    checks = '0;
    for (int i = 0; i < 8; i++) if (data[i]) checks ^= COLUMN[i];
  endfunction
endpackage

module secded_encoder (
    input  logic [ 7:0] data_i,
    output logic [12:0] word_o
);
  assign word_o = {secded_pkg::checks(data_i), data_i};
endmodule

module secded_decoder (
    input  logic [12:0] word_i,
    output logic [ 7:0] data_o,
    output logic        single_o,
    output logic        double_o
);
  logic [4:0] syndrome;
  assign syndrome = secded_pkg::checks(word_i[7:0]) ^ word_i[12:8];
  for (genvar i = 0; i < 8; i++) assign data_o[i] = word_i[i] ^ (syndrome == secded_pkg::COLUMN[i]);
  assign single_o = ^syndrome;
  assign double_o = syndrome != 0 && !single_o;
endmodule
