// The wrapper. nlcodes puts the errors between `word` and `received`.
module ecc (
    input  logic [ 7:0] data,
    output logic [12:0] word,
    input  logic [12:0] received,
    output logic [ 7:0] decoded,
    output logic        flagged
);
  secded_encoder encoder (.data_i(data), .word_o(word));
  secded_decoder decoder (.word_i(received), .data_o(decoded), .single_o(), .double_o(flagged));
endmodule
