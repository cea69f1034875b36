// A processor's Wishbone port and a DMA engine share one bus to a memory and a cipher block.
//   0x00-0x3f  memory      0x40 block, 0x44 key, 0x48 control (write: start; read: busy)
//   0x80       DMA: a write of {to, from, words} starts a copy within the memory, a read gives busy
module soc (
    input  logic        clk, rst,
    input  logic        wb_cyc_i, wb_stb_i, wb_we_i,
    input  logic [7:0]  wb_adr_i,
    input  logic [31:0] wb_dat_i,
    output logic [31:0] wb_dat_o,
    output logic        wb_ack_o
);
  logic [31:0] memory[16];
  logic [31:0] carried, block;
  logic [3:0] from, to, words;
  logic storing, cipher_busy;
  logic [1:0] grant;

  wire [1:0] request = {words != 0, wb_cyc_i && wb_stb_i};
  arbiter arbiter (.clk, .rst, .request, .grant);

  wire [7:0] address = grant[1] ? {2'b00, storing ? to : from, 2'b00} : wb_adr_i;
  wire [31:0] data = grant[1] ? carried : wb_dat_i;
  wire writes = grant[1] ? storing : grant[0] && wb_we_i;

  cipher cipher (.clk, .rst, .data, .block, .busy(cipher_busy), .load_block(writes && address == 8'h40),
                 .load_key(writes && address == 8'h44), .start(writes && address == 8'h48));

  assign wb_ack_o = grant[0];
  assign wb_dat_o = address < 8'h40 ? memory[address[5:2]]
                  : address == 8'h40 ? block
                  : address == 8'h48 ? 32'(cipher_busy)
                  : 32'(request[1]);

  always_ff @(posedge clk) if (writes && address < 8'h40) memory[address[5:2]] <= data;

  always_ff @(posedge clk)
    if (rst) {words, storing} <= 0;
    else if (writes && address == 8'h80) {to, from, words} <= data[11:0];
    else if (grant[1]) begin
      storing <= !storing;
      if (storing) {to, from, words} <= {to + 4'd1, from + 4'd1, words - 4'd1};
      else carried <= wb_dat_o;
    end

  one_master: assert property (@(posedge clk) disable iff (rst) grant != 2'b11);
endmodule

// Eight rounds of add, rotate and xor on two halves, one round a cycle. It is a toy, and keeps no secret.
module cipher (
    input  logic        clk, rst, load_block, load_key, start,
    input  logic [31:0] data,
    output logic [31:0] block,
    output logic        busy
);
  logic [31:0] key;
  logic [3:0] rounds_left;

  wire [15:0] left = block[31:16], right = block[15:0];
  wire [15:0] mixed = ({left[6:0], left[15:7]} + right) ^ (rounds_left[0] ? key[31:16] : key[15:0]);
  assign busy = rounds_left != 0;

  always_ff @(posedge clk) begin
    if (load_key) key <= data;
    if (load_block) block <= data;
    else if (busy) block <= {mixed, {right[13:0], right[15:14]} ^ mixed};
    rounds_left <= rst ? 0 : start ? 8 : rounds_left - 4'(busy);
  end
endmodule
