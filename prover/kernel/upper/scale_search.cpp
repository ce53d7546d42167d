#include "upper/scale_search.hpp"

#include "upper/simple_scale.hpp"

namespace cn122 {
namespace {

// Energies are in scalings.
constexpr Cooling::Range temperatures = {0.35, 0.12};
constexpr double addition_energy = 0.7, flaw_energy = 0.15;
constexpr int spare_additions = 3;  // that a circuit may take on for a while

// Of all moves: rescalings are cheap and gain at first, and only rewirings gain once they have stalled.
constexpr double first_rewiring_rate = 0.55, stalled_rewiring_rate = 0.8;

constexpr double remake_rate = 0.3, leap_rate = 0.3;         // of rewirings
constexpr double keep_rate = 0.1;                            // of insertions that free nothing
constexpr double growth_rate = 0.8;                          // of a rescaling that is still too dear...
constexpr double long_growth_rate = 0.98, long_rate = 0.05;  // ...and of the few that may go far

}  // namespace

ScaleSearch::ScaleSearch(std::vector<ScaledProgram> programs, bool free, uint64_t seed, Sides sides)
    : free_(free), sides_(sides), walk_(seed), stages_(programs.size()), best_(std::move(programs)) {
  for (const ScaledProgram& each : best_) best_input_scales_.emplace_back(each.inputs);
  load_best();
  best_score_ = score();
}

void ScaleSearch::load_best() {
  nodes_ = 0;
  for (size_t k = 0; k < stages_.size(); ++k) {
    Stage& stage = stages_[k];
    stage.network.load(best_[k], false, walk_.random);
    stage.first = nodes_;
    stage.most_additions = best_[k].cost();
    nodes_ += stage.network.range() + spare_additions + best_[k].cost() - stage.network.cost() + 2;
  }
  const int rows = static_cast<int>(best_[0].outputs.size());
  reads_ = output_read(0, rows);
  graph_.reset(nodes_, reads_, sides_ ? 0 : ScaleGraph::flaw);
  moved_in_.assign(nodes_ + rows, 0);
  for (int k = 0; k < std::ssize(stages_); ++k) {
    const Stage& stage = stages_[k];
    for (int input = 0; input < best_[k].inputs; ++input) {
      const int node = stage.first + stage.network.inputs()[input].node;
      graph_.mark_input(node);
      graph_.set_scale(node, best_input_scales_[k][input]);
    }
    for (int node = 0; node < stage.network.range(); ++node) copy_gate(stage, node);
    for (int row = 0; row < rows; ++row)
      if (const ScaledWire output = stage.network.outputs()[row]; !is_zero(output))
        graph_.set_read(output_read(k, row), {stage.first + output.node, Unit::of(output.weight)});
  }
  graph_.commit();
}

std::vector<std::pair<ScaledProgram, std::vector<uint64_t>>> ScaleSearch::best() const {
  std::vector<std::pair<ScaledProgram, std::vector<uint64_t>>> result;
  for (size_t k = 0; k < best_.size(); ++k) {
    std::vector<Residue> scales;
    std::vector<uint64_t> values;
    for (Unit scale : best_input_scales_[k]) {
      scales.push_back(scale.value);
      values.push_back(scale.value.value);
    }
    scales.resize(best_[k].inputs + best_[k].cost(), Residue{1});
    result.emplace_back(rescaled(best_[k], scales), values);
  }
  return result;
}

void ScaleSearch::run(Budget& budget) {
  double rewiring_rate = first_rewiring_rate;
  for (Cooling cooling(temperatures, nodes_, budget); best_score_.cost > 0 && cooling.begin();) {
    const Score before = best_score_;
    load_best();
    while (best_score_.cost > 0 && cooling.goes_on()) {
      const double temperature = cooling.temperature();
      for (int moves = 0; moves < 64; ++moves) move(temperature, rewiring_rate);
      budget.spend(take_ticks());
    }
    rewiring_rate = best_score_ < before ? first_rewiring_rate : stalled_rewiring_rate;
    if (best_score_ < before)
      cooling.note_gain();
    else if (best_score_.cost < ScaleGraph::scaling)
      return;  // no scaling is left, and the inputs need the scales that they have
  }
}

void ScaleSearch::move(double temperature, double rewiring_rate) {
  const double limit = energy() + temperature * walk_.random.exponential();
  if (walk_.random.chance(rewiring_rate))
    try_rewiring(limit);
  else
    try_rescaling(limit);
  graph_.commit();
  keep_if_best();
  ticks_ += 10;
}

uint64_t ScaleSearch::take_ticks() {
  uint64_t ticks = std::exchange(ticks_, 0) + graph_.take_ticks();
  for (Stage& stage : stages_) ticks += stage.network.take_ticks();
  return ticks;
}

ScaleSearch::Score ScaleSearch::score() {
  int additions = 0;
  for (const Stage& stage : stages_) additions += stage.network.cost();
  return {additions, graph_.cost()};
}

double ScaleSearch::energy() {
  const auto [additions, cost] = score();
  return addition_energy * additions + static_cast<double>(cost / ScaleGraph::scaling) +
         flaw_energy * static_cast<double>(cost % ScaleGraph::scaling);
}

void ScaleSearch::keep_if_best() {
  if (score() >= best_score_) return;
  for (const Stage& stage : stages_)
    if (stage.network.cost() > stage.most_additions) return;
  best_score_ = score();
  for (int k = 0; k < std::ssize(stages_); ++k) {
    best_[k] = program(stages_[k], k);
    for (int input = 0; input < best_[k].inputs; ++input)
      best_input_scales_[k][input] = graph_.scale(stages_[k].first + stages_[k].network.inputs()[input].node);
  }
  ticks_ += 3 * nodes_;
}

ScaledProgram ScaleSearch::program(const Stage& stage, int which) const {
  ScaledProgram result;
  std::vector<ScaledWire> wires(stage.network.range());
  for (ScaledWire input : stage.network.inputs()) wires[input.node] = wire_to(result.inputs++);
  auto wire_of = [&](int read) -> ScaledWire {
    const auto& [source, wanted] = graph_.read(read);
    if (source < 0) return zero_wire;
    return {wires[source - stage.first].node,
            (graph_.is_input(source) ? wanted : wanted / graph_.scale(source)).value};
  };
  stage.network.for_needed_gates([&](int node) {
    wires[node] = result.add(wire_of(2 * (stage.first + node)), wire_of(2 * (stage.first + node) + 1));
  });
  for (int row = 0; row < std::ssize(stage.network.outputs()); ++row)
    result.outputs.push_back(wire_of(output_read(which, row)));
  return result;
}

// Makes one read match another size of its node. That upsets neighbours, and the change spreads through
// them, for a random while or until it has become cheap enough.
void ScaleSearch::try_rescaling(double limit) {
  Random& random = walk_.random;
  int read = random.below(reads_);
  for (int draw = 0; draw < 8 && (graph_.read(read).source < 0 || !graph_.is_scaled(read)); ++draw)
    read = random.below(reads_);
  const auto [source, wanted] = graph_.read(read);
  if (source < 0) return;
  const Unit aim =
      random.chance(0.7) ? graph_.scale(source) : graph_.read(random.pick(graph_.readers(source))).wanted;
  Unit factor = aim / wanted;
  if (factor.size().value == 1) {
    constexpr Unit two{Residue{2}, Residue{(Residue::prime + 1) / 2}};
    factor = random.next() & 1 ? two : two.inverted();
  }
  ++move_;
  frontier_.clear();
  if (!(random.next() & 1 ? rescale_reader(read, factor) : rescale_node(source, factor.inverted()))) return;
  const double growth = random.chance(long_rate) ? long_growth_rate : growth_rate;
  for (size_t at = 0; energy() > limit;) {
    bool spread = false;
    for (; !spread && at < frontier_.size(); ++at) {
      std::swap(frontier_[at], frontier_[at + random.below(frontier_.size() - at)]);
      const int upset = frontier_[at];
      if (!graph_.is_scaled(upset)) continue;
      const int node = graph_.read(upset).source;
      const Unit gap = graph_.scale(node) / graph_.read(upset).wanted;
      spread = rescale_reader(upset, gap) || rescale_node(node, gap.inverted());
    }
    if (!spread || (energy() > limit && !random.chance(growth))) return graph_.roll_back(0);
  }
}

// The next two give false for what can't move, or has moved already.
bool ScaleSearch::rescale_reader(int read, Unit factor) {
  if (!is_output(read)) return rescale_node(read / 2, factor);
  if (stages_.size() < 3) return false;
  const int row = (read - 2 * nodes_) / 3, own = (read - 2 * nodes_) % 3, turn = 1 + walk_.random.below(2);
  int other = output_read((own + turn) % 3, row), third = output_read((own + 3 - turn) % 3, row);
  if (graph_.read(other).source < 0 ||
      (graph_.read(third).source >= 0 && graph_.is_scaled(third) && !graph_.is_scaled(other)))
    std::swap(other, third);
  if (graph_.read(other).source < 0 || std::exchange(moved_in_[nodes_ + row], move_) == move_) return false;
  if (!graph_.is_scaled(other)) frontier_.push_back(other);
  rescale_read(read, factor);
  rescale_read(other, factor.inverted());
  return true;
}

bool ScaleSearch::rescale_node(int node, Unit factor) {
  const bool is_held = graph_.is_input(node) && !free_;
  if ((is_held && !sides_) || moved_in_[node] == move_) return false;
  is_held ? rescale_line(node, factor) : rescale_alone(node, factor);
  return true;
}

// The input's row or its column, and the other way the line of the matrix that it meets in the product.
void ScaleSearch::rescale_line(int node, Unit factor) {
  int own = 2;
  while (node < stages_[own].first) --own;
  auto input = [&](int k, int index) { return stages_[k].first + stages_[k].network.inputs()[index].node; };
  int entry = 0;
  while (input(own, entry) != node) ++entry;
  const std::array<int, 3>& sides = *sides_;
  const bool by_row = walk_.random.next() & 1;
  const int k = by_row ? own : (own + 1) % 3, before = (k + 2) % 3, width = sides[(k + 1) % 3];
  const int line = by_row ? entry / width : entry % sides[k];
  if (!by_row) factor = factor.inverted();
  for (int column = 0; column < width; ++column) rescale_alone(input(k, line * width + column), factor);
  for (int row = 0; row < sides[before]; ++row)
    rescale_alone(input(before, row * sides[k] + line), factor.inverted());
}

void ScaleSearch::rescale_alone(int node, Unit factor) {
  moved_in_[node] = move_;
  for (int read : graph_.readers(node))
    if (!graph_.is_scaled(read)) frontier_.push_back(read);
  for (int read : {2 * node, 2 * node + 1})
    if (graph_.read(read).source >= 0 && !graph_.is_scaled(read)) frontier_.push_back(read);
  multiply(node, factor);
}

void ScaleSearch::rescale_read(int read, Unit factor) {
  const auto& [source, wanted] = graph_.read(read);
  if (source >= 0) graph_.set_read(read, {source, wanted * factor});
}

void ScaleSearch::multiply(int node, Unit factor) {
  ticks_ += 6;
  graph_.set_scale(node, graph_.scale(node) * factor);
  rescale_read(2 * node, factor);
  rescale_read(2 * node + 1, factor);
}

// Gives a gate the best scale among those that suit one of its neighbours.
void ScaleSearch::settle(int node) {
  if (graph_.read(2 * node).source < 0) return;
  choices_.clear();
  auto consider = [&](Unit factor) {
    auto is_it = [&](Unit each) { return each.size() == factor.size(); };
    if (factor.size().value != 1 && std::none_of(choices_.begin(), choices_.end(), is_it))
      choices_.push_back(factor);
  };
  for (int read : {2 * node, 2 * node + 1})
    consider(graph_.scale(graph_.read(read).source) / graph_.read(read).wanted);
  for (int read : graph_.readers(node)) consider(graph_.read(read).wanted / graph_.scale(node));
  walk_.random.shuffle(choices_);
  Unit best;
  ScaleGraph::Cost least = graph_.cost();
  for (Unit factor : choices_) {
    const size_t before = graph_.mark();
    multiply(node, factor);
    if (graph_.cost() < least) std::tie(least, best) = std::pair(graph_.cost(), factor);
    graph_.roll_back(before);
  }
  if (best.size().value != 1) multiply(node, best);
}

void ScaleSearch::try_rewiring(double limit) {
  Random& random = walk_.random;
  Stage& stage = random.pick(stages_);
  ScaledNetwork& network = stage.network;
  const int node = random.below(network.range());
  if (network.range() == 0 || network.degree(node) == 0) return;
  if (random.chance(remake_rate)) {
    const int link = walk_.random_link(network, node);
    if (network.made_by(link) < 0) network.try_remake(link);
  } else if (random.chance(leap_rate)) {
    walk_.leap_from(network, node);
  } else {
    walk_.remove_or_move_at(network, node, keep_rate);
  }
  if (network.mark() == 0) return;

  // A new gate seldom saves a scaling, so most that cost too much are turned down unseen.
  if (network.cost() > stage.most_additions + spare_additions || energy() > limit)
    return network.roll_back(0);
  changed_.clear();
  network.for_changed_nodes([&](int each) {
    if (std::find(changed_.begin(), changed_.end(), each) == changed_.end()) changed_.push_back(each);
  });
  for (int each : changed_) copy_gate(stage, each);
  for (int each : changed_)
    if (network.is_auxiliary(each) || energy() > limit) settle(stage.first + each);
  if (energy() <= limit) return network.commit();
  network.roll_back(0);
  graph_.roll_back(0);
}

void ScaleSearch::copy_gate(const Stage& stage, int node) {
  const int at = stage.first + node;
  if (stage.network.maker(node) < 0) {
    for (int read : {2 * at, 2 * at + 1}) graph_.set_read(read, {});
    return;
  }
  ticks_ += 45;
  const auto [left, right] = stage.network.gate(node);
  const Residue shared = (left.weight * right.weight).inverse();
  graph_.set_read(2 * at,
                  {stage.first + left.node, Unit{left.weight, shared * right.weight} * graph_.scale(at)});
  graph_.set_read(2 * at + 1,
                  {stage.first + right.node, Unit{right.weight, shared * left.weight} * graph_.scale(at)});
}

}  // namespace cn122
