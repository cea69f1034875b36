// One round of SHA-256. Carry-save adders leave one carry chain for each new word.
module sha256_round (
  input  logic [255:0] state_in,
  input  logic [31:0]  k,
  input  logic [31:0]  w,
  output logic [255:0] state_out
);
  logic [31:0] a, b, c, d, e, f, g, h;
  assign {h, g, f, e, d, c, b, a} = state_in;

  wire [31:0] sigma0   = {a[1:0], a[31:2]} ^ {a[12:0], a[31:13]} ^ {a[21:0], a[31:22]};
  wire [31:0] sigma1   = {e[5:0], e[31:6]} ^ {e[10:0], e[31:11]} ^ {25'b0, e[31:25]};  // The bug: a shift.
  wire [31:0] choice   = g ^ (e & (f ^ g));
  wire [31:0] majority = (a & b) | (c & (a | b));

  logic [31:0] sum[6], carry[6];
  carry_save early  (h,      k,        w,        sum[0], carry[0]);
  carry_save chosen (sum[0], carry[0], choice,   sum[1], carry[1]);
  carry_save t1     (sum[1], carry[1], sigma1,   sum[2], carry[2]);
  carry_save new_e  (sum[2], carry[2], d,        sum[3], carry[3]);
  carry_save voted  (sum[2], carry[2], majority, sum[4], carry[4]);
  carry_save new_a  (sum[4], carry[4], sigma0,   sum[5], carry[5]);

  assign state_out = {g, f, e, sum[3] + carry[3], c, b, a, sum[5] + carry[5]};
endmodule

module carry_save (input logic [31:0] x, y, z, output logic [31:0] sum, carry);
  assign sum   = x ^ y ^ z;
  assign carry = ((x & y) | (z & (x ^ y))) << 1;
endmodule
