module adder(input [7:0] a_i, b_i, output [7:0] y_o);
  assign y_o = a_i + b_i;
endmodule

module adder_with_carry(input [7:0] p, q, output [7:0] y, output carry);
  assign {carry, y} = p + q;
endmodule

module two_stages(input clk, input reset, input [7:0] a, b, output reg [7:0] y);
  reg [7:0] either, both;
  // Active low, whatever its name suggests.
  always @(posedge clk) {either, both, y} <= reset ? {a ^ b, a & b, either + {both[6:0], 1'b0}} : 0;
endmodule

module one_stage(input clk, input [7:0] a, b, output reg [7:0] y);
  always @(posedge clk) y <= a + b;
endmodule

// Right only while `b` stays as it is.
module skewed(input clk, input [7:0] a, b, output reg [7:0] y);
  reg [7:0] a1;
  always @(posedge clk) {a1, y} <= {a, a1 + b};
endmodule

module late_bug(input clk, input rst, input [7:0] a, b, output reg [7:0] y);
  reg [5:0] age;
  always @(posedge clk) {age, y} <= rst ? 0 : {age + 6'd1, a + b + 8'(age == 40)};
endmodule

module accumulator(input clk, input rst, input [7:0] a, output reg [7:0] total);
  always @(posedge clk) total <= rst ? 0 : total + a;
endmodule

module deaf_accumulator(input clk, input rst, input [7:0] a, output reg [7:0] total = 0);
  always @(posedge clk) if (!rst) total <= total + a;
endmodule

module unset_accumulator(input clk, input [7:0] a, output reg [7:0] total);
  always @(posedge clk) total <= total + a;
endmodule

module renamed_accumulator(input clk, input [7:0] a, output [7:0] total);
  reg [7:0] negated;
  assign total = -negated;
  always @(posedge clk) negated <= negated - a;
endmodule

// Takes as many cycles as the carries need. `done` is high while it is idle.
module serial_adder(input clk, rst, start, input [7:0] a, b, output reg [7:0] y, output done);
  reg [7:0] carries;
  assign done = carries == 0;
  always @(posedge clk) {y, carries} <= rst ? 0 : start ? {a, b} : {y ^ carries, (y & carries) << 1};
endmodule

module stalling_adder(input clk, rst, start, input [7:0] a, b, output reg [7:0] y, output reg done);
  always @(posedge clk) {y, done} <= {a + b, !rst && start && a != 99};
endmodule

module gather(input [2:0] kind, input signed [4:0] offset, input last, input [23:0] v, output [7:0] swapped_0, swapped_1, total);
  assign {swapped_0, swapped_1} = v[15:0];
  assign total = v[7:0] + 2 * v[23:16] + kind + (last ? {{3{offset[4]}}, offset} : 8'd0);
endmodule

// An 8-bit unsigned integer to a float with 4 exponent and 3 fraction bits, rounded down or up.
module to_float(input [7:0] n, input up, output reg [7:0] f, output reg inexact);
  always_comb begin
    {f, inexact} = 0;
    for (int i = 0; i < 8; i++) if (n[i]) {f, inexact} = {1'b0, 4'(i + 7), 3'({n, 3'b0} >> i), 11'({n, 3'b0} << 11 - i) != 0};
    f += up && inexact;
  end
endmodule

module full_case(input [7:0] a, b, output reg [7:0] y);
  always @* if (a < b) y = a + b; else if (a > b) y = b + a; else if (a == b) y = a << 1;
endmodule

module open_case(input [7:0] a, b, output reg [7:0] y);
  always @* if (a != b) y = a + b;
endmodule
