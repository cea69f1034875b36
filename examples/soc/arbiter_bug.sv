// Round robin between two masters. A transfer takes the one cycle of its grant.
module arbiter (
    input  logic       clk, rst,
    input  logic [1:0] request,
    output logic [1:0] grant
);
  logic second_first;

  assign grant[0] = request[0] && !(request[1] && second_first);
  assign grant[1] = request[1]; // The bug: the second master never has to wait.

  always_ff @(posedge clk)
    if (rst) second_first <= 0;
    else if (grant != 0) second_first <= grant[0];
endmodule
