// Whether a small map mod 2 has a circuit of a given excess, by exhaustive search on bit masks.
//
// It branches on the first auxiliary, as Lemma 2 of docs/methods/lower-bounds.md allows, and keeps no
// evidence.
#pragma once

#include "common/budget.hpp"
#include "orbit/bit_scheme.hpp"

namespace cn122::orbit {

// A set of nodes that grows and shrinks at its end, and knows how many pairs of nodes sum to each form.
class Nodes {
 public:
  void push(Bits form) {
    for (Bits other : list_) ++pairs_[form ^ other];
    list_.push_back(form);
  }
  void shrink_to(size_t size) {
    while (list_.size() > size) {
      const Bits form = list_.back();
      list_.pop_back();
      for (Bits other : list_) --pairs_[form ^ other];
    }
  }
  int pairs(int form) const { return pairs_[form]; }
  size_t size() const { return list_.size(); }
  Bits operator[](size_t at) const { return list_[at]; }

 private:
  std::vector<Bits> list_;
  std::vector<uint16_t> pairs_ = std::vector<uint16_t>(1 << 16);
};

// The forms that a branching need not try again, until the level that closed them ends.
class Closed {
 public:
  bool holds(Bits form) const { return is_closed_[form]; }
  // False if it was closed already.
  bool close(Bits form) {
    if (is_closed_[form]) return false;
    is_closed_[form] = true;
    list_.push_back(form);
    return true;
  }
  size_t size() const { return list_.size(); }
  void shrink_to(size_t size) {
    for (; list_.size() > size; list_.pop_back()) is_closed_[list_.back()] = false;
  }

 private:
  std::vector<Bits> list_;
  std::vector<uint8_t> is_closed_ = std::vector<uint8_t>(1 << 16);
};

class ExactCircuit {
 public:
  // `forms` are distinct, and of height x width. False means nothing once the budget is exhausted.
  bool exists(const std::vector<Bits>& forms, int height, int width, int excess, Budget& budget);

 private:
  // The first `missing` of `targets_` are not made yet. It leaves the nodes as they were.
  bool completes(size_t missing, int excess, Budget& budget);
  bool branches(size_t missing, int excess, Budget& budget);

  std::vector<Bits> targets_;
  Nodes made_;
  Closed closed_;
};

}  // namespace cn122::orbit
