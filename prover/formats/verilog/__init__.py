"""Verilog modules, unrolled into the sums of bits or of words that they compute."""
