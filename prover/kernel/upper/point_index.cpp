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

uint32_t key_of(uint64_t lanes) { return ((lanes ^ lanes >> 29) * 0x9e3779b97f4a7c15ULL) >> 32; }

}  // namespace

void PointIndex::reset(bool, int inputs, int expected) {
  NodeTable::reset(expected);
  width_ = std::min(inputs, lane_count);
  used_ = 0;
  slope_heads_.assign(heads_.size(), -1);
  pool_.resize(std::max(pool_.size(), width_));
}

PointPrint PointIndex::finished(PlanePoint image, uint64_t lanes) const {
  return {image, lanes, key_of(lanes), -1, used_};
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
  const int node = NodeTable::insert(print);
  Residue& slope = entries_[node].slope;
  if (print.image == last_gathered_.image) slope = last_gathered_.slope;
  if (!slope) slope = print.image[1] * print.image[0].inverse();
  if (slope_heads_.size() == heads_.size()) {
    file_by_slope(node);
  } else {
    slope_heads_.assign(heads_.size(), -1);
    for (int each = 0; each < range(); ++each)
      if (holds(each)) file_by_slope(each);
  }
  return node;
}

void PointIndex::file_by_slope(int node) {
  if (std::ssize(slope_next_) <= node) slope_next_.resize(2 * range());
  slope_next_[node] = std::exchange(slope_head(entries_[node].slope), node);
}

void PointIndex::erase(int node) {
  int* at = &slope_head(entries_[node].slope);
  while (*at != node) at = &slope_next_[*at];
  *at = slope_next_[node];
  NodeTable::erase(node);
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

// The slope of each node of the lane, after the multiple of `print` that cancels the lane is taken off it.
// All share one division, by the product of their denominators.
void PointIndex::project_lane(const Print& print, int lane) {
  const Residue own = -pool_[print.coefficients + lane];
  projections_.resize(lanes_[lane].size());
  Residue before{1};
  for (size_t at = 0; at < projections_.size(); ++at) {
    Projection& each = projections_[at];
    each.node = lanes_[lane][at].node;
    const Print& other = entries_[each.node];
    const Residue theirs = pool_[other.coefficients + lane];
    each.run = dot(theirs, print.image[0], own, other.image[0]);
    each.slope = dot(theirs, print.image[1], own, other.image[1]) * before;
    if (each.run) before = before * each.run;
  }
  const Residue inverse = (before * print.image[0]).inverse();
  last_gathered_ = print;
  last_gathered_.slope = print.image[1] * before * inverse;
  Residue after = inverse * print.image[0];
  for (size_t at = projections_.size(); at-- > 0;) {
    Projection& each = projections_[at];
    each.slope = each.slope * after;
    if (each.run) after = after * each.run;
  }
}

// In x = y + z, one term holds the rarest lane of x. With that lane cancelled by x, it becomes a multiple of
// the other term, or of what the other becomes if that holds the lane too.
int PointIndex::gather_sums(const Print& print, std::vector<std::array<Wire, 2>>& sums) {
  project_lane(print, rarest_lane(print.lanes));
  const int count = static_cast<int>(projections_.size());
  if (std::ssize(projection_heads_) < 16 * count) projection_heads_.resize(std::bit_ceil(16u * count), -1);
  auto head_of = [&](const Projection& each) -> int& {
    return projection_heads_[each.slope.value & (projection_heads_.size() - 1)];
  };
  for (int at = 0; at < count; ++at) {
    Projection& each = projections_[at];
    if (!each.run) continue;
    auto note = [&](int node, Residue slope) {
      if (slope == each.slope && sums.size() < most_relations)
        sums.push_back({wire_to(node), wire_to(each.node)});
    };
    for (int node = slope_head(each.slope); node >= 0; node = slope_next_[node])
      note(node, entries_[node].slope);
    each.next = std::exchange(head_of(each), at);
    for (int other = each.next; other >= 0 && sums.size() < most_relations; other = projections_[other].next)
      note(projections_[other].node, projections_[other].slope);
  }
  for (int at = 0; at < count; ++at) head_of(projections_[at]) = -1;
  return 4 + count / 2;
}

}  // namespace cn122
