// The rules of a valid/ready handshake, bound into the buffer so that its source stays free of assertions.
module handshake #(
    parameter int WIDTH = 8
) (
    input logic clk, rst,
    input logic in_valid, in_ready, out_valid, out_ready,
    input logic [WIDTH-1:0] in_data, out_data
);
  default clocking @(posedge clk);
  endclocking
  default disable iff (rst);

  wire taken = in_valid && in_ready;
  wire given = out_valid && out_ready;
  wire stalled = out_valid && !out_ready;

  property holds_until_ready(valid, ready, data);
    valid && !ready |=> valid && $stable(data);
  endproperty

  // The word is the n-th to leave from now on, unless the receiver stalls for ever.
  property leaves(start, n);
    logic [WIDTH-1:0] word;
    (start, word = in_data) |=> given [->n] ##0 out_data == word;
  endproperty

  sender_holds: assume property (holds_until_ready(in_valid, in_ready, in_data));

  buffer_holds: assert property (holds_until_ready(out_valid, out_ready, out_data));
  passes_through: assert property (leaves(taken && !stalled, 1));
  waits_its_turn: assert property (leaves(taken && stalled, 2));
  invents_nothing: assert property (!out_valid && !taken |=> !out_valid);
  recovers: assert property (out_ready |=> in_ready);

  full_speed_after_a_stall: cover property (!in_ready ##[1:2] (taken && given) [*3]);
endmodule

bind skid_buffer handshake #(.WIDTH(WIDTH)) rules (.*);
