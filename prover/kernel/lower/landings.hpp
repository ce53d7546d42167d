// The landings of one part of a split, and the cases that serve them (docs/reference/evidence.md, "Split").
#pragma once

#include "lower/proof.hpp"

namespace cn122::lower {

// Walks the landings that a checker will ask about, the smallest first.
class Landings {
 public:
  static constexpr int largest_gain = 16;

  // `table` holds the triangles of the part's quotient, and `origins` says where they come from.
  Landings(int gain, const Instance& quotient, const TriangleTable& table, const Origins& origins);

  bool done() const { return size_ >= gain_; }
  // Moves on to the next landing if a case serves the current one.
  bool serve();

  // What a case for the current landing must gain, and the triangles that this landing revives.
  int wanted_gain() const { return gain_ - std::max(1, size_); }
  void add_revived(TriangleSet& possible) const;
  void add_case(TreePointer tree);

  // The cases that have served a landing, in order.
  std::vector<TreePointer> cases() const;
  // At least as many as a checker counts for the landings so far.
  double lookups() const { return lookups_; }
  size_t waiting() const { return waiting_; }

 private:
  using Landing = std::array<int16_t, largest_gain>;  // `size_` directions, ascending, then zeros
  using Reviver = std::pair<int16_t, int16_t>;        // a lone corner is there twice
  struct Case {
    TreePointer tree;
    std::vector<Reviver> revivers;
    bool used = false;
  };

  const Landing& current() const { return by_size_[size_][place_]; }
  void mark(bool landed);
  void enqueue(Reviver reviver);
  void merge_repeats(int size);
  void advance();

  int gain_, size_ = 0;
  size_t place_ = 0, waiting_ = 1;
  double lookups_ = 0;
  const Instance& quotient_;
  const TriangleTable& table_;
  const Origins& origins_;
  std::vector<Case> cases_;
  std::array<std::vector<Landing>, largest_gain> by_size_;
  std::array<size_t, largest_gain> distinct_{};  // how many each size had when its repeats last went
  std::vector<uint8_t> landed_;
};

}  // namespace cn122::lower
