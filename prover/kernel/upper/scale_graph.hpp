// The scalings of a circuit, as the scale of its values changes.
//
// Each node is made in some multiple of its point, and each read wants some multiple. A node costs one
// scaling for each size that is wanted of it, other than its own. Every change goes into an undo log.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "common/residue.hpp"

namespace cn122 {

// A factor that carries its inverse, so that no move divides.
struct Unit {
  Residue value{1}, inverse{1};

  static Unit of(Residue factor) { return {factor, factor.inverse()}; }
  Unit operator*(Unit other) const { return {value * other.value, inverse * other.inverse}; }
  Unit operator/(Unit other) const { return {value * other.inverse, inverse * other.value}; }
  Unit inverted() const { return {inverse, value}; }
  Residue size() const { return value.magnitude(); }
};

class ScaleGraph {
 public:
  // Scalings, then flaws: scalings that are no power of two, and inputs whose scale has moved.
  using Cost = int64_t;
  static constexpr Cost scaling = Cost{1} << 24, flaw = 1;

  struct Read {
    int source = -1;
    Unit wanted;
  };

  void reset(int nodes, int reads, Cost moved_input) {
    moved_input_ = moved_input;
    nodes_.assign(nodes, {});
    reads_.assign(reads, {});
    stale_.clear();
    log_.clear();
    cost_ = 0;
  }

  const Read& read(int id) const { return reads_[id]; }
  const std::vector<int>& readers(int node) const { return nodes_[node].readers; }
  Unit scale(int node) const { return nodes_[node].scale; }
  bool is_scaled(int id) const { return reads_[id].wanted.size() != scale(reads_[id].source).size(); }
  bool is_input(int node) const { return nodes_[node].input; }

  void mark_input(int node) { nodes_[node].input = true; }
  void set_read(int id, Read read) {
    log_.push_back({id, false, reads_[id]});
    assign_read(id, read);
  }
  void set_scale(int node, Unit scale) {
    log_.push_back({node, true, {-1, nodes_[node].scale}});
    assign_scale(node, scale);
  }

  Cost cost() {
    for (int node : stale_) recount(nodes_[node]);
    stale_.clear();
    return cost_;
  }

  size_t mark() const { return log_.size(); }
  void commit() { log_.clear(); }
  void roll_back(size_t mark) {
    for (; log_.size() > mark; log_.pop_back()) {
      const Change& change = log_.back();
      if (change.is_scale)
        assign_scale(change.subject, change.before.wanted);
      else
        assign_read(change.subject, change.before);
    }
  }

  uint64_t take_ticks() { return std::exchange(ticks_, 0); }

 private:
  struct Node {
    Unit scale;
    std::vector<int> readers;
    Cost cost = 0;
    bool stale = false, input = false;
  };
  struct Change {
    int subject;
    bool is_scale;
    Read before;
  };

  void touch(int node) {
    if (node >= 0 && !std::exchange(nodes_[node].stale, true)) stale_.push_back(node);
  }

  void assign_read(int id, Read read) {
    const int old = reads_[id].source;
    if (old != read.source) {
      if (old >= 0) std::erase(nodes_[old].readers, id);
      if (read.source >= 0) nodes_[read.source].readers.push_back(id);
      touch(old);
    }
    reads_[id] = read;
    touch(read.source);
  }

  void assign_scale(int node, Unit scale) {
    nodes_[node].scale = scale;
    touch(node);
  }

  void recount(Node& node) {
    sizes_.assign(1, node.scale.size());
    Cost cost = node.input && sizes_[0].value != 1 ? moved_input_ : 0;
    for (int id : node.readers) {
      const Unit& wanted = reads_[id].wanted;
      if (std::find(sizes_.begin(), sizes_.end(), wanted.size()) != sizes_.end()) continue;
      sizes_.push_back(wanted.size());
      cost += scaling + ((wanted.value * node.scale.inverse).is_power_of_two() ? 0 : flaw);
    }
    ticks_ += 2 + node.readers.size() / 2;
    cost_ += cost - std::exchange(node.cost, cost);
    node.stale = false;
  }

  std::vector<Node> nodes_;
  std::vector<Read> reads_;
  std::vector<int> stale_;
  std::vector<Change> log_;
  std::vector<Residue> sizes_;
  Cost cost_ = 0, moved_input_ = flaw;
  uint64_t ticks_ = 0;
};

}  // namespace cn122
