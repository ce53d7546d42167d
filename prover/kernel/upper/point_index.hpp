// The directions of a circuit over Q: points of a projective space, modulo a prime.
//
// A point is known by its image in one random plane, which keeps three points on a line or off it. Its
// coefficients, folded into 64 lanes, tell which nodes are worth a look. Divisions are rare, or shared.
// Whatever is found is lifted to fractions and replayed exactly.
#pragma once

#include "upper/node_table.hpp"
#include "upper/wire.hpp"

namespace cn122 {

using PlanePoint = std::array<Residue, 3>;

struct PointPrint {
  PlanePoint image;
  uint64_t lanes;  // those whose coefficient is not zero
  uint32_t key;    // a hash of `lanes`
  int next;
  size_t coefficients;  // where they are in the pool
  Residue slope{};      // image[1] / image[0], once it has been inserted

  bool is_zero() const { return !lanes; }
  void clear() { lanes = 0; }
};

class PointIndex : public NodeTable<PointPrint> {
 public:
  using Term = ScaledWire;
  using Print = PointPrint;
  static constexpr bool scales = true;

  void reset(bool binary, int inputs, int expected);
  Print print_of_input(int input, Random& random);
  // A print that has not been inserted is good until the next one is made.
  Print sum(Term left, Term right);
  // Where the line of a and b meets the line of c and d. All four lie in one plane.
  Print middle(Wire a, Wire b, Wire c, Wire d);
  // The sum of the two in which a lane that both have cancels.
  Print without_shared_lane(int one, int other, Random& random);
  int insert(const Print& print);
  void erase(int node);

  bool contains(const Print& print) const { return node_at(print) >= 0; }
  // The wire that carries this very form, or zero_wire.
  Term find(const Print& print) const;
  // The multiples of two nodes that add up to a third on their line.
  std::array<Term, 2> gate(int node, Wire first, Wire second) const;

  // Appends the pairs of nodes on a line with `print`, and gives the work done.
  int gather_sums(const Print& print, std::vector<std::array<Wire, 2>>& sums);

 private:
  int node_at(const Print& print) const;
  void project_lane(const Print& print, int lane);
  void file_by_slope(int node);
  int& slope_head(Residue slope) { return slope_heads_[slope.value & (slope_heads_.size() - 1)]; }
  Print finished(PlanePoint image, uint64_t lanes) const;

  size_t width_ = 0, used_ = 0;
  std::vector<Residue> pool_;  // only grows until the next reset, so that undoing needs no copy

  std::vector<int> slope_heads_, slope_next_;  // the nodes again, by slope
  Print last_gathered_{};                      // with its slope, which spares its insertion a division

  struct Projection {
    int node, next;
    Residue run, slope;
  };
  std::vector<Projection> projections_;
  std::vector<int> projection_heads_;
};

}  // namespace cn122
