// Four 16-bit products, put together as in long multiplication.
module from_parts (input logic [31:0] a, b, output logic [63:0] product);
  wire [31:0] low    = a[15:0] * b[15:0];
  wire [31:0] high   = a[31:16] * b[31:16];
  wire [32:0] middle = a[15:0] * b[31:16] + a[31:16] * b[15:0];
  assign product = {high, low} + {middle, 16'b0};
endmodule

// Rows of ripple-carry adders, gate by gate.
module gate_array (input logic [31:0] a, b, output logic [63:0] product);
  logic partial, carry;

  always_comb begin
    product = '0;
    for (int row = 0; row < 32; row++) begin
      carry = 0;
      for (int column = 0; column < 32; column++) begin
        partial = a[column] & b[row];
        {carry, product[row+column]} = {
          partial & product[row+column] | carry & (partial ^ product[row+column]),
          partial ^ product[row+column] ^ carry
        };
      end
      product[row+32] = carry;
    end
  end
endmodule
