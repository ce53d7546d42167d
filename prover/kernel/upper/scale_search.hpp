// Fewer scalings at no more additions: simulated annealing of the scales and the circuits together.
//
// It takes the program of one map, or those of a scheme's three factor maps. Scale may then move among
// the three outputs of a product. Programs keep their inputs, whose scale may move only with a free basis.
// Given the sides of a scheme whose tensor may change, a row of one matrix and the column of its neighbour
// may also move against each other, which is a sandwich by a diagonal matrix.
#pragma once

#include <optional>

#include "upper/cooling.hpp"
#include "upper/scale_graph.hpp"
#include "upper/walk.hpp"

namespace cn122 {

class ScaleSearch {
 public:
  using Sides = std::optional<std::array<int, 3>>;

  ScaleSearch(std::vector<ScaledProgram> programs, bool free, uint64_t seed, Sides sides = {});

  // Cools ever more slowly, until the budget ends or the search has gone stale.
  void run(Budget& budget);

  // Each program, with what its inputs have been multiplied by.
  std::vector<std::pair<ScaledProgram, std::vector<uint64_t>>> best() const;

 private:
  // Node n of the network is node first + n of the graph, whose gate has the reads 2 (first + n) and the
  // next.
  struct Stage {
    ScaledNetwork network;
    int first = 0, most_additions = 0;
  };
  struct Score {
    int additions;
    ScaleGraph::Cost cost;
    auto operator<=>(const Score&) const = default;
  };

  void load_best();
  void move(double temperature, double rewiring_rate);
  void keep_if_best();
  ScaledProgram program(const Stage& stage, int which) const;
  Score score();
  double energy();
  uint64_t take_ticks();

  int output_read(int stage, int row) const {
    return 2 * nodes_ + row * static_cast<int>(stages_.size()) + stage;
  }
  bool is_output(int read) const { return read >= 2 * nodes_; }

  // Scales alone.
  void try_rescaling(double limit);
  bool rescale_reader(int read, Unit factor);
  bool rescale_node(int node, Unit factor);
  void rescale_line(int node, Unit factor);
  void rescale_alone(int node, Unit factor);
  void rescale_read(int read, Unit factor);
  void multiply(int node, Unit factor);
  void settle(int node);

  // The circuits too.
  void try_rewiring(double limit);
  void copy_gate(const Stage& stage, int node);

  bool free_;
  Sides sides_;
  ScaledWalk walk_;
  std::vector<Stage> stages_;
  ScaleGraph graph_;
  int nodes_ = 0, reads_ = 0;
  std::vector<ScaledProgram> best_;  // from the inputs as they were given
  std::vector<std::vector<Unit>> best_input_scales_;
  Score best_score_{};
  uint64_t ticks_ = 0;

  std::vector<int> frontier_, changed_;
  std::vector<Unit> choices_;
  std::vector<uint64_t> moved_in_;  // for each node, then each product: the last move that rescaled it
  uint64_t move_ = 0;
};

}  // namespace cn122
