#include "upper/point_index.hpp"

namespace cn122 {
namespace {

constexpr size_t most_relations = 16;  // of a new point: a crowded line has too many to keep

Residue minor_of(const PlanePoint& a, const PlanePoint& b, int one, int other) {
  return dot(a[one], b[other], -a[other], b[one]);
}

PlanePoint line_through(const PlanePoint& a, const PlanePoint& b) {
  return {minor_of(a, b, 1, 2), minor_of(a, b, 2, 0), minor_of(a, b, 0, 1)};
}

Residue distance(const PlanePoint& line, const PlanePoint& point) {
  return dot(line[0], point[0], line[1], point[1], line[2], point[2]);
}

uint64_t mixed(uint64_t lanes) { return lanes * 0x9e3779b97f4a7c15ULL; }

}  // namespace

void PointIndex::reset(bool, int inputs, int expected) {
  NodeTable::reset(expected);
  width_ = std::min(inputs, lane_count);
  used_ = 0;
  pool_.resize(std::max(pool_.size(), width_));
}

PointPrint PointIndex::finished(PlanePoint image, uint64_t lanes) const {
  return {image, lanes, static_cast<uint32_t>(mixed(lanes ^ lanes >> 29) >> 32), -1, used_};
}

PointPrint PointIndex::print_of_input(int input, Random& random) {
  auto draw = [&] { return Residue::from_bits(random.next()); };
  std::fill_n(&pool_[used_], width_, Residue{});
  pool_[used_ + input % lane_count] = draw();
  return finished({draw(), draw(), draw()}, uint64_t{1} << (input % lane_count));
}

PointPrint PointIndex::sum(Term left, Term right) {
  if (is_zero(left) || is_zero(right)) return {};
  const Print &a = entries_[left.node], &b = entries_[right.node];
  Residue* result = &pool_[used_];
  std::fill_n(result, width_, Residue{});
  uint64_t lanes = 0;
  for (uint64_t rest = a.lanes | b.lanes; rest; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    result[lane] = dot(left.weight, pool_[a.coefficients + lane], right.weight, pool_[b.coefficients + lane]);
    lanes |= static_cast<uint64_t>(result[lane].value != 0) << lane;
  }
  auto coordinate = [&](int k) { return dot(left.weight, a.image[k], right.weight, b.image[k]); };
  return finished({coordinate(0), coordinate(1), coordinate(2)}, lanes);
}

PointPrint PointIndex::middle(Wire a, Wire b, Wire c, Wire d) {
  auto image = [this](Wire wire) -> const PlanePoint& { return entries_[node_of(wire)].image; };
  const PlanePoint line = line_through(image(c), image(d));
  return sum({node_of(a), distance(line, image(b))}, {node_of(b), -distance(line, image(a))});
}

PointPrint PointIndex::without_shared_lane(int one, int other, Random& random) {
  const Print &a = entries_[one], &b = entries_[other];
  uint64_t shared = a.lanes & b.lanes;
  if (!shared) return {};
  for (int skip = random.below(std::popcount(shared)); skip > 0; --skip) shared &= shared - 1;
  const int lane = std::countr_zero(shared);
  return sum({one, pool_[b.coefficients + lane]}, {other, -pool_[a.coefficients + lane]});
}

int PointIndex::insert(const Print& print) {
  if (print.coefficients == used_) used_ += width_;
  if (pool_.size() < used_ + width_) pool_.resize(2 * (used_ + width_));
  return NodeTable::insert(print);
}

int PointIndex::node_at(const Print& print) const {
  int node = heads_[print.key & mask_];
  while (node >= 0 &&
         (entries_[node].lanes != print.lanes || minor_of(entries_[node].image, print.image, 0, 1)))
    node = entries_[node].next;
  return node;
}

ScaledWire PointIndex::find(const Print& print) const {
  const int node = node_at(print);
  if (node < 0) return zero_wire;
  return {node, print.image[0] * entries_[node].image[0].inverse()};
}

std::array<ScaledWire, 2> PointIndex::gate(int node, Wire first, Wire second) const {
  const PlanePoint &a = entries_[node_of(first)].image, &b = entries_[node_of(second)].image;
  const PlanePoint& made = entries_[node].image;
  const Residue scale = minor_of(a, b, 0, 1).inverse();
  return {ScaledWire{node_of(first), minor_of(made, b, 0, 1) * scale},
          ScaledWire{node_of(second), minor_of(a, made, 0, 1) * scale}};
}

// In x = y + z, the terms have the same lanes outside x, and one of them has the rarest lane of x. Without
// a branch for each node: which of them have a partner is unpredictable.
int PointIndex::gather_candidates(uint64_t lanes) {
  const int lane = rarest_lane(lanes);
  auto kin_of = [&](int node) -> uint32_t& { return kin_[mixed(entries_[node].lanes & ~lanes) >> 54]; };
  candidates_.resize(std::max(candidates_.size(), entries_.size() + 1));
  int count = 0;
  for_lane_members(lane, [&](int node) { ++kin_of(node); });
  for (int node = 0, end = range(); node < end; ++node) {
    const uint64_t own = entries_[node].lanes;
    candidates_[count].node = node;
    count += (kin_of(node) != 0) & (own != 0) & ~(own >> lane);
  }
  for (int at = 0; at < count; ++at) ++kin_of(candidates_[at].node);
  for_lane_members(lane, [&](int node) {
    candidates_[count].node = node;
    count += kin_of(node) > 1;
  });
  for_lane_members(lane, [&](int node) { kin_of(node) = 0; });
  return count;
}

// Two nodes are on a line with the point if their slopes from it are equal. Each slope is multiplied by the
// product of all the denominators, which takes no division.
int PointIndex::gather_sums(const Print& print, std::vector<std::array<Wire, 2>>& sums) {
  const int count = gather_candidates(print.lanes);
  const Residue depth = print.image[0], left = -print.image[1], down = -print.image[2];
  Residue before{1}, after{1};
  for (int at = 0; at < count; ++at) {
    Candidate& each = candidates_[at];
    const PlanePoint& image = entries_[each.node].image;
    each.run = dot(depth, image[1], left, image[0]);
    each.slope = dot(depth, image[2], down, image[0]) * before;
    before = before * each.run;
  }
  for (int at = count; at-- > 0;) {
    candidates_[at].slope = candidates_[at].slope * after;
    after = after * candidates_[at].run;
  }

  if (std::ssize(by_slope_) < 16 * count) by_slope_.resize(std::bit_ceil(16u * count), -1);
  auto head_of = [&](int at) -> int& {
    return by_slope_[candidates_[at].slope.value & (by_slope_.size() - 1)];
  };
  for (int at = 0; at < count; ++at) {
    Candidate& each = candidates_[at];
    each.next = std::exchange(head_of(at), at);
    for (int other = each.next; other >= 0 && sums.size() < most_relations; other = candidates_[other].next)
      if (candidates_[other].slope == each.slope)
        sums.push_back({wire_to(candidates_[other].node), wire_to(each.node)});
  }
  for (int at = 0; at < count; ++at) head_of(at) = -1;
  return range() / 12 + count / 2;
}

}  // namespace cn122
