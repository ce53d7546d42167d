#include "lower/flat.hpp"

namespace cn122::lower {
namespace {

bool holds(const std::vector<int>& numbers, int number) {
  return std::find(numbers.begin(), numbers.end(), number) != numbers.end();
}

}  // namespace

int FlatFinder::take(const Instance& old, Instance& instance, std::vector<int>& members, int least) {
  size_t kept = 0;
  for (int member : members)
    if (const Signed at = instance.resolve(member); at.sign) {
      instance.send_to_zero(at.number);
      members[kept++] = member;
    }
  members.resize(kept);
  int gain = static_cast<int>(kept);
  if (instance.overflowed() || gain < least) return 0;
  gain -= rank_of_differences(old, instance, members, gain - least);
  if (gain >= least) gain -= rank_lost_by_survivors(old, instance);
  return gain >= least ? gain : 0;
}

// Anything above `most` stands for "more", and so does an overflow.
int FlatFinder::rank_of_differences(const Instance& old, const Instance& instance,
                                    const std::vector<int>& members, int most) {
  const bool rational = old.model().rational;
  columns_.clear();
  for (int column = 0; column < old.inputs(); ++column)
    if (old.has_column(column) && !instance.has_column(column)) columns_.push_back(column);
  old.charge(10 + old.size() / 4);
  echelon_.clear(old.hashing().binary);
  span_.clear(false);
  for (int number = 0; number < old.size() && echelon_.rank() <= most; ++number) {
    if (!old.stands(number) || instance.stands(number)) continue;
    const Signed twin = instance.resolve(number);
    if (!twin.sign) continue;
    if (rational && !span_.rank())
      for (int member : members) read(old, old.resolve(member).number), span_.add(row_);
    const auto [own, taken] =
        rational ? factors(old, number, twin.number) : std::pair<int64_t, int64_t>{1, twin.sign};
    if (!own) return most + 1;
    row_.clear();
    for (int column : columns_)
      row_.push_back(own * old.coordinate(number, column) - taken * old.coordinate(twin.number, column));
    echelon_.add(row_);
    old.charge(4 + columns_.size() * (1 + echelon_.rank()) / 4);
    if (echelon_.overflowed()) return most + 1;
  }
  return echelon_.rank();
}

// One more entry, 0 here, can carry the factor by which an elimination multiplies the row.
void FlatFinder::read(const Instance& old, int number) {
  row_.assign(old.inputs() + 1, 0);
  for (int column = 0; column < old.inputs(); ++column) row_[column] = old.coordinate(number, column);
  old.charge(old.inputs() * (2 + span_.rank()) / 8);
}

// Over Q, the a and b that put a * (vector `number`) - b * (vector `twin`) in `span_`. Zeros on overflow.
std::pair<int64_t, int64_t> FlatFinder::factors(const Instance& old, int number, int twin) {
  for (int each : {twin, number}) {
    residue_.swap(row_);
    read(old, each);
    row_.back() = 1;
    span_.reduce(row_);
  }
  if (span_.overflowed()) return {};
  size_t column = 0;
  while (!row_[column]) ++column;
  const int64_t own = residue_[column] * row_.back(), taken = row_[column] * residue_.back();
  const int64_t common = std::gcd(own, taken);
  if (std::max(std::abs(own), std::abs(taken)) / common > Echelon::largest_entry) return {};
  return {own / common, taken / common};
}

// A function that is zero on the survivors is zero on every input among them, so few columns matter.
int FlatFinder::rank_lost_by_survivors(const Instance& old, const Instance& instance) {
  std::erase_if(columns_, [&](int column) { return instance.resolve(column).sign; });
  const int size = static_cast<int>(columns_.size());
  echelon_.clear(old.hashing().binary);
  for (int number = old.size() - 1; number >= 0 && echelon_.rank() < size; --number) {
    old.charge(1 + size / 4);
    const auto is_held = [&](int column) { return old.coordinate(number, column); };
    if (std::none_of(columns_.begin(), columns_.end(), is_held) || !instance.resolve(number).sign) continue;
    row_.clear();
    for (int column : columns_) row_.push_back(old.coordinate(number, column));
    echelon_.add(row_);
    old.charge(4 + size * (1 + echelon_.rank()) / 4);
    if (echelon_.overflowed()) return size;
  }
  return size - echelon_.rank();
}

bool FlatFinder::cluster(const Instance& instance, int seed, double reach, size_t most, Random& random,
                         std::vector<int>& members) {
  members.assign(1, seed);
  for (size_t done = 0; done < members.size(); ++done) {
    triangles_.clear();
    instance.list_triangles(members[done], triangles_);
    for (const Triangle triangle : triangles_) {
      int one = triangle.first.number, other = triangle.second.number;
      if (holds(members, other) || (!holds(members, one) && random.chance(0.5))) std::swap(one, other);
      if (!holds(members, one)) members.push_back(one);
      if (!holds(members, other) && random.chance(reach)) members.push_back(other);
      instance.charge(2 + members.size() / 4);
      if (members.size() > most) return false;
    }
  }
  return members.size() > 1 && !instance.overflowed();
}

const std::vector<int>& FlatFinder::twins(const Instance& old, const Instance& instance) {
  twins_.clear();
  for (int number = 0; number < old.size(); ++number)
    if (old.stands(number) && !instance.stands(number))
      if (const Signed twin = instance.resolve(number); twin.sign) twins_.push_back(twin.number);
  old.charge(old.size() / 4);
  return twins_;
}

void FlatFinder::vanished(const Instance& old, const Instance& instance, Random& random,
                          std::vector<int>& members) {
  members.clear();
  for (int number = 0; number < old.size(); ++number)
    if (old.stands(number) && !instance.resolve(number).sign) {
      members.push_back(number);
      std::swap(members.back(), members[random.below(static_cast<int>(members.size()))]);
    }
  old.charge(old.size() / 4);
  auto placed = members.begin();
  for (auto done = members.begin(); done != members.end(); ++done) {
    if (placed == done) ++placed;
    triangles_.clear();
    old.list_triangles(*done, triangles_);
    for (const Triangle triangle : triangles_)
      for (const int corner : {triangle.first.number, triangle.second.number})
        if (const auto place = std::find(placed, members.end(), corner); place != members.end())
          std::iter_swap(placed++, place);
  }
}

}  // namespace cn122::lower
