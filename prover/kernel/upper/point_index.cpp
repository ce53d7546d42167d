#include "upper/point_index.hpp"

namespace cn122 {
namespace {

constexpr int most_pairs = 4000;       // that one new point tries
constexpr size_t most_relations = 16;  // that it keeps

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

// In x = y + z, the terms have the same lanes outside x, and one of them has the rarest lane of x.
int PointIndex::gather_sums(const Print& print, std::vector<std::array<Wire, 2>>& sums) {
  const int lane = rarest_lane(print.lanes);
  auto file_of = [&](uint64_t lanes) -> int& { return files_[mixed(lanes & ~print.lanes) >> 54]; };
  int pairs = 0;
  auto try_with_filed = [&](int node) {
    const Print& z = entries_[node];
    PlanePoint line{};
    for (int at = file_of(z.lanes); at >= 0 && pairs < most_pairs; at = filed_[at].next) {
      const Filed& y = filed_[at];
      ++pairs;
      if ((y.lanes ^ z.lanes) & ~print.lanes || print.lanes & ~(y.lanes | z.lanes)) continue;
      if (!line[0]) line = line_through(print.image, z.image);
      if (!distance(line, entries_[y.node].image) && sums.size() < most_relations && holds(node))
        sums.push_back({wire_to(y.node), wire_to(node)});
    }
  };

  filed_.clear();
  for_lane_members(lane, [&](int node) {
    try_with_filed(node);
    const uint64_t lanes = entries_[node].lanes;
    filed_.push_back({lanes, node, std::exchange(file_of(lanes), static_cast<int>(filed_.size()))});
  });
  // Without a branch for each node: few have a partner, unpredictably.
  hits_.resize(entries_.size() + 1);
  int count = 0;
  for (int node = 0, end = range(); node < end; ++node) {
    const uint64_t lanes = entries_[node].lanes;
    hits_[count] = node;
    count += (file_of(lanes) >= 0) & ~(lanes >> lane) & 1;
  }
  for (int at = 0; at < count; ++at) try_with_filed(hits_[at]);
  for (const Filed& each : filed_) file_of(each.lanes) = -1;
  return range() / 12 + (count + static_cast<int>(filed_.size())) / 3 + pairs / 6;
}

}  // namespace cn122
