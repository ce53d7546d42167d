#include "upper/simple_scale.hpp"

namespace cn122 {
namespace {

// Hands a scale on from slot to slot, by making the weight between them 1, until the inputs have one.
void scale_inputs(const ScaledProgram& program, std::vector<Residue>& scales) {
  std::vector<Residue> spread = scales;
  for (int gate = program.cost() - 1; gate >= 0; --gate)
    for (ScaledWire read : program.gates[gate])
      if (!spread[read.node]) spread[read.node] = spread[program.inputs + gate] * read.weight;
  for (int input = 0; input < program.inputs; ++input)
    scales[input] = spread[input] ? spread[input] : Residue{1};
}

}  // namespace

ScaledProgram rescaled(const ScaledProgram& program, const std::vector<Residue>& scales) {
  ScaledProgram result = program;
  auto rescale = [&](ScaledWire& read, Residue reader) {
    if (!is_zero(read)) read.weight = read.weight * reader * scales[read.node].inverse();
  };
  for (int gate = 0; gate < result.cost(); ++gate)
    for (ScaledWire& read : result.gates[gate]) rescale(read, scales[result.inputs + gate]);
  for (ScaledWire& read : result.outputs) rescale(read, Residue{1});
  return result;
}

ScaledProgram in_simple_scale(const ScaledProgram& program, bool free) {
  std::vector<Residue> scales(program.inputs + program.cost());
  for (ScaledWire output : program.outputs)
    if (!is_zero(output)) scales[output.node] = output.weight;
  if (free)
    scale_inputs(program, scales);
  else
    std::fill_n(scales.begin(), program.inputs, Residue{1});
  for (int gate = 0; gate < program.cost(); ++gate) {
    const ScaledWire left = program.gates[gate][0];
    Residue& scale = scales[program.inputs + gate];
    if (!scale) scale = scales[left.node] * left.weight.inverse();
  }
  return rescaled(program, scales);
}

}  // namespace cn122
