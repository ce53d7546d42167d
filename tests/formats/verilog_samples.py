"""Modules in the styles that people write. Each has the ports x and y, for the simulator."""

XTIME = """
function [7:0] xtime(input [7:0] b);
  return {b[6:0], 1'b0} ^ (8'h1b & {8{b[7]}});
endfunction
"""
MIX_COLUMN = f"""
`timescale 1ns / 1ps
module top(input wire [31:0] x, output wire [31:0] y);
  {XTIME}
  wire [7:0] b[0:3];
  genvar i;
  generate for (i = 0; i < 4; i = i + 1) begin : row
    assign b[i] = x[8*i +: 8];
    wire [7:0] pair = b[i] ^ b[(i + 1) % 4];
    assign y[8*i + 7 -: 8] = xtime(pair) ^ b[(i + 1) % 4] ^ b[(i + 2) % 4] ^ b[(i + 3) % 4];
  end endgenerate
endmodule
"""
MODULES = {
    "mix column": MIX_COLUMN,
    "loop with a branch": """
        module top #(parameter W = 5, parameter [4:0] POLY = 5'b0_0101)
          (input [W+3:0] x, output reg [W-1:0] y);
          integer k;
          always @(*) begin
            y = x[W-1:0];
            for (k = 3; k >= 0; k = k - 1)
              if (y[W-1] ^ x[W+k]) y = (y << 1) ^ POLY; else y = y << 1;
          end
        endmodule""",
    "ports declared later": """
        (* keep *) module top(x, y); /* no ANSI */
          input [0:3] x; output [1:3] y;
          wire t, u;
          assign y[1] = u ^ x[3], y[2] = 1'b0;
          xor #1 g1 (u, t, x[2]), (t, x[0], x[1]);
          buf (y[3], t);
        endmodule""",
    "parity by masks": """
        `define BITS 7
        module top(input [`BITS-1:0] x, output [2:0] y);
          localparam [20:0] H = {7'b1111000, 7'b1100110, 7'b1010101};
          for (genvar i = 0; i < 3; i++) assign y[i] = ^(x & H[`BITS*i +: `BITS]);
        endmodule""",
    "instances": """
        module times #(parameter P = 3) (input [3:0] a, output [3:0] b);
          assign b = (a[3] == 1'b1) ? (a << 1) ^ P : a << 1;
        endmodule
        module top(input [7:0] x, output [7:0] y);
          wire [3:0] t;
          times first(x[3:0] ^ x[7:4], t);
          times #(.P(9)) second(.b(y[7:4]), .a(t));
          assign y[3:0] = t ^ (x[3:0] >> 1 | x[3:0] << 3);
        endmodule""",
    "widths": """
        module top(input [3:0] x, output [12:0] y);
          wire [5:0] wide = (x << 2) >> 1;
          wire [3:0] narrow = (x << 2) >> 1;
          assign {y[12:7], y[6:3]} = {wide, narrow};
          assign y[2:0] = {~(~x[0] ^ x[1]), {x << 3} != 0, x[1] ~^ !x[2]};
        endmodule""",
    "cases and counters": """
        module top(input logic [3:0] x, output logic [3:0] y);
          function automatic logic [3:0] turned(input logic [3:0] v, input int n);
            case (n)
              0, 4: turned = v;
              default: turned = turned({v[2:0], v[3]}, n - 1);
            endcase
          endfunction
          always @* begin
            y = '0;
            for (int i = 0; i < $clog2(8); i++) y ^= turned(x, i);
          end
        endmodule""",
    "a vector that reads itself": """
        module top(input [4:0] x, output [4:0] y);
          assign y = x ^ (y >> 1);
        endmodule""",
    "masks that are worked out first": """
        module top #(parameter STYLE = "ROWS") (input [3:0] x, output [2:0] y);
          reg [3:0] masks [2:0];
          reg [3:0] state = 4'b1001;
          integer i;
          if (STYLE == "ROWS") for (genvar n = 0; n < 3; n = n + 1) assign y[n] = ^(x & masks[n]);
          initial for (i = 0; i < 3; i = i + 1) masks[i] = (4'b1011 << i) ^ state;
        endmodule""",
    "chained blocks and a full case": """
        module top(input [3:0] x, output reg [3:0] y);
          for (genvar i = 0; i < 3; i++) begin : stage
            wire [3:0] v;
            if (i == 0) assign v = x; else assign v = stage[i-1].v ^ (x << i);
          end
          always @* case (x[3])
            1'b0: y = stage[2].v;
            1'b1: y = stage[2].v ^ 4'h9;
          endcase
        endmodule""",
}
FIELD_MULTIPLIERS = [
    """
    module times(input [3:0] a, b, output [3:0] c);
      wire [6:0] p = ({4{b[0]}} & a) ^ ({4{b[1]}} & a) << 1 ^ ({4{b[2]}} & a) << 2 ^ ({4{b[3]}} & a) << 3;
      assign c = p[3:0] ^ p[6:4] ^ {p[6:4], 1'b0};
    endmodule""",
    """
    module times(input logic [3:0] a, b, output logic [3:0] c);
      function automatic logic [3:0] doubled(logic [3:0] v);
        if (v[3]) return (v << 1) ^ 4'h3; else return v << 1;
      endfunction
      always_comb begin
        automatic logic [3:0] power = a;
        c = '0;
        for (int i = 0; i < 4; i++) begin
          if (b[i]) c ^= power;
          power = doubled(power);
        end
      end
    endmodule""",
]
CLOCKED_CRC = """
module crc(input [1:0] data_in, input crc_en, output [2:0] crc_out, input rst, input clk);
  reg [2:0] lfsr_q, lfsr_c;
  assign crc_out = lfsr_q;
  always @(*) begin
    lfsr_c[0] = lfsr_q[1] ^ data_in[0];
    lfsr_c[1] = lfsr_q[1] ^ lfsr_q[2] ^ data_in[0] ^ data_in[1];
    lfsr_c[2] = lfsr_q[0] ^ lfsr_q[2] ^ data_in[1];
  end
  always @(posedge clk, posedge rst) begin
    if (rst) begin lfsr_q <= {3{1'b1}}; end
    else begin lfsr_q <= crc_en ? lfsr_c : lfsr_q; end
  end
endmodule
"""
CRC_FUNCTION = """
module CRC3_D2;
  function [2:0] nextCRC3_D2;
    input [1:0] Data;
    input [2:0] crc;
    reg [1:0] d;
    reg [2:0] c, newcrc;
  begin
    d = Data;
    c = crc;
    newcrc[0] = d[0] ^ c[1];
    newcrc[1] = d[1] ^ d[0] ^ c[1] ^ c[2];
    newcrc[2] = d[1] ^ c[0] ^ c[2];
    nextCRC3_D2 = newcrc;
  end
  endfunction
endmodule
"""
