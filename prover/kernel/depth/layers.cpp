#include "depth/layers.hpp"

namespace cn122 {
namespace {

constexpr int widest_scan_on_load = 256;  // past it a gate gets only its own relation, so loading is linear
constexpr size_t most_unsettled = 48;

}  // namespace

template <class Index>
void Layers<Index>::load(const BasicProgram<Term>& program, int goal, int slack, bool binary,
                         Random& random) {
  index_.reset(binary, program.inputs, (program.inputs + program.cost()) * 5 / 4 + 8);
  binary_ = binary;
  for (Node& node : nodes_) node.links.clear();
  inputs_.clear();
  outputs_.clear();
  for (int input = 0; input < program.inputs; ++input) {
    sums_.clear();
    const int node = add_node(index_.print_of_input(input, random));
    nodes_[node].level = 0;
    nodes_[node].pinned = true;
    inputs_.push_back(wire_to(node));
  }
  auto sum = [this](Term left, Term right) -> Term {
    if (is_zero(left) || is_zero(right)) return is_zero(left) ? right : left;
    const Print print = index_.sum(left, right);
    if (print.is_zero()) return zero_wire;
    const Link own = {as_wire(left), as_wire(right)};
    Term found = index_.find(print);
    if (is_zero(found)) {
      gather_sums(print, widest_scan_on_load);
      found = wire_to(add_node(print));
    }
    const int node = node_of(found);
    const bool flip = is_negated(as_wire(found));
    if (node == node_of(left) || node == node_of(right)) return found;
    relate(node, {negated(own[0], flip), negated(own[1], flip)});
    nodes_[node].level = std::min(level(node), least_level(node));
    lower_from(node);
    log_.clear();
    return found;
  };
  std::vector<Term> wires = inputs_;
  for (auto [left, right] : program.gates) wires.push_back(sum(rewired(left, wires), rewired(right, wires)));
  goal_ = goal;
  limit_ = goal + slack;
  excess_ = 0;
  for (Term output : program.outputs) {
    outputs_.push_back(rewired(output, wires));
    if (is_zero(outputs_.back())) continue;
    Node& target = nodes_[node_of(outputs_.back())];
    if (!std::exchange(target.pinned, true)) excess_ += std::max(target.level - goal, 0);
    limit_ = std::max(limit_, target.level);
  }
  for (int node = 0; node < range(); ++node)
    if (level(node) > deadline(node)) erase(node);
  ticks_ += 80 + 8 * wires.size();
}

template <class Index>
auto Layers<Index>::program() -> BasicProgram<Term> {
  BasicProgram<Term> result;
  result.inputs = static_cast<int>(inputs_.size());
  std::vector<Term> wires(range(), zero_wire);
  for (int input = 0; input < result.inputs; ++input) wires[input] = wire_to(input);
  std::vector<int> pending;
  for (Term output : outputs_) {
    if (!is_zero(output) && is_zero(wires[node_of(output)])) pending.push_back(node_of(output));
    while (!pending.empty()) {
      const int node = pending.back();
      const Link link = *std::find_if(links(node).begin(), links(node).end(),
                                      [&](Link each) { return level(each) == level(node); });
      const int awaited = node_of(link[!is_zero(wires[node_of(link[0])])]);
      if (is_zero(wires[awaited])) {
        pending.push_back(awaited);
        continue;
      }
      const auto [left, right] = index_.gate(node, link[0], link[1]);
      wires[node] = result.add(rewired(left, wires), rewired(right, wires));
      pending.pop_back();
    }
    result.outputs.push_back(rewired(output, wires));
  }
  ticks_ += (Index::scales ? 40 : 3) * range();
  return result;
}

template <class Index>
void Layers<Index>::gather_sums(const Print& print, int widest) {
  sums_.clear();
  if constexpr (Index::scales) {
    ticks_ += 24 + 2 * index_.gather_sums(print, sums_);
  } else {
    const int scanned = index_.all_sums(print, widest, [this](Wire a, Wire b) { sums_.push_back({a, b}); });
    ticks_ += 8 + std::max(scanned, 0) / 4;
  }
}

// With the relations that were gathered last, and no level yet.
template <class Index>
int Layers<Index>::add_node(const Print& print) {
  const int node = index_.insert(print);
  if (node == std::ssize(nodes_)) nodes_.emplace_back();
  nodes_[node].level = absent;
  nodes_[node].pinned = false;
  for (Link link : sums_) relate(node, link);
  if constexpr (!Index::scales) {
    const Print doubled = index_.sum(wire_to(node), wire_to(node));
    const Wire twice = doubled.is_zero() ? zero_wire : index_.find(doubled);
    if (!is_zero(twice)) relate(node, {twice, negated(wire_to(node))});
  }
  ticks_ += 12;
  return node;
}

template <class Index>
void Layers<Index>::relate(int node, Link link) {
  const auto [first, second] = link;
  for (Link known : links(node))
    if (std::minmax({node_of(known[0]), node_of(known[1])}) == std::minmax({node_of(first), node_of(second)}))
      return;
  const Wire total = wire_to(node);
  nodes_[node].links.push_back(link);
  nodes_[node_of(first)].links.push_back({times(total, first), times(negated(second), first)});
  nodes_[node_of(second)].links.push_back({times(total, second), times(negated(first), second)});
}

template <class Index>
void Layers<Index>::erase(int node) {
  auto has_it = [node](Link link) { return node_of(link[0]) == node || node_of(link[1]) == node; };
  for (Link link : links(node))
    for (Wire member : link)
      if (node_of(member) != node) std::erase_if(nodes_[node_of(member)].links, has_it);
  nodes_[node].links.clear();
  nodes_[node].level = absent;
  index_.erase(node);
  ticks_ += 10;
}

template <class Index>
int Layers<Index>::least_level(int node) const {
  int least = absent;
  for (Link link : links(node)) least = std::min(least, level(link));
  return least;
}

template <class Index>
void Layers<Index>::assign_level(int node, int to) {
  if (nodes_[node].pinned) excess_ += std::max(to, goal_) - std::max(level(node), goal_);
  nodes_[node].level = to;
}

template <class Index>
void Layers<Index>::set_level(int node, int to) {
  log_.push_back({node, level(node)});
  assign_level(node, to);
}

template <class Index>
void Layers<Index>::restore_levels(size_t mark) {
  for (; log_.size() > mark; log_.pop_back()) assign_level(log_.back().node, log_.back().level);
}

// Hands on what `node` gains. Nodes that this move has removed stay so.
template <class Index>
void Layers<Index>::lower_from(int node) {
  lowered_.assign(1, node);
  for (size_t at = 0; at < lowered_.size(); ++at) {
    const int from = lowered_[at];
    for (Link link : links(from))
      for (int side = 0; side < 2; ++side) {
        const int member = node_of(link[side]), offered = level({wire_to(from), link[!side]});
        if (offered >= level(member) || level(member) > absent) continue;
        set_level(member, offered);
        lowered_.push_back(member);
      }
    ticks_ += 1 + links(from).size() / 2;
  }
}

template <class Index>
int Layers<Index>::insert(const Print& print, size_t least) {
  ticks_ += Index::scales ? 10 : 2;
  if (print.is_zero() || index_.contains(print)) return -1;
  gather_sums(print, INT32_MAX);
  int reached = absent;
  for (Link link : sums_) reached = std::min(reached, level(link));
  if (sums_.size() < least || reached >= limit_) return -1;
  const int node = add_node(print);
  nodes_[node].level = reached;
  inserted_.push_back(node);
  lower_from(node);
  return node;
}

// A test that saves most removals their work. A target needs one more relation than that with `node`, and an
// auxiliary two, or it should go first.
template <class Index>
bool Layers<Index>::starves_a_reader(int node) const {
  for (Link link : links(node))
    for (Wire wire : link) {
      const Node& member = nodes_[node_of(wire)];
      if (member.level > level(node) && member.level < absent &&
          member.links.size() <= (member.pinned ? 1 : 2))
        return true;
    }
  return false;
}

// Takes their levels from the nodes that can't keep them without `node`. The log lists them.
template <class Index>
bool Layers<Index>::unsettle_from(int node, int allowance, size_t most) {
  const size_t mark = log_.size();
  set_level(node, absent + 1);
  for (size_t at = mark; at < log_.size(); ++at) {
    const Change lost = log_[at];
    for (Link link : links(lost.node))
      for (Wire wire : link) {
        const int member = node_of(wire);
        if (level(member) <= lost.level || !holds(member)) continue;
        ticks_ += 1 + links(member).size() / 3;
        if (least_level(member) == level(member)) continue;
        if (nodes_[member].pinned) {
          allowance -= level(member) >= goal_;
          if (allowance < 0 || level(member) == limit_ || links(member).size() == 1) return false;
        }
        set_level(member, absent);
      }
    if (log_.size() - mark > most) return false;
  }
  return true;
}

template <class Index>
bool Layers<Index>::try_remove(int node, int allowance, bool thorough) {
  ticks_ += 2;
  if (!is_auxiliary(node) || starves_a_reader(node)) return false;
  const size_t mark = log_.size();
  const int64_t most_excess = excess_ + allowance;
  bool possible = unsettle_from(node, allowance, thorough ? SIZE_MAX : most_unsettled);
  const size_t end = log_.size();
  for (size_t at = mark + 1; possible && at < end; ++at) {
    const int each = log_[at].node, least = least_level(each);
    if (least >= level(each)) continue;
    set_level(each, least);
    lower_from(each);
  }
  for (size_t at = mark + 1; possible && at < end; ++at)
    possible = !nodes_[log_[at].node].pinned || level(log_[at].node) <= limit_;
  if (!possible || excess_ > most_excess) {
    restore_levels(mark);
    return false;
  }
  for (size_t at = mark; at < end; ++at) {
    const int each = log_[at].node;
    if (level(each) <= deadline(each)) continue;
    nodes_[each].level = absent + 1;
    ++removed_;
  }
  return true;
}

template <class Index>
void Layers<Index>::commit() {
  for (Change change : log_)
    if (level(change.node) > absent) erase(change.node);
  log_.clear();
  inserted_.clear();
  removed_ = 0;
}

template <class Index>
void Layers<Index>::roll_back() {
  restore_levels(0);
  for (; !inserted_.empty(); inserted_.pop_back()) erase(inserted_.back());
  removed_ = 0;
}

template class Layers<DirectionIndex>;
template class Layers<PointIndex>;

}  // namespace cn122
