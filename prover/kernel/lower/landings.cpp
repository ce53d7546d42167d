#include "lower/landings.hpp"

#include <algorithm>

namespace cn122::lower {

Landings::Landings(int gain, const Instance& quotient, const TriangleTable& table, const Origins& origins)
    : gain_(gain), quotient_(quotient), table_(table), origins_(origins), landed_(quotient.size()) {
  by_size_[0].emplace_back();
}

bool Landings::serve() {
  const auto revives = [&](Reviver reviver) { return landed_[reviver.first] & landed_[reviver.second]; };
  double lookups = Tariff::lookups_to_hold;
  for (Case& each : cases_) {
    lookups += static_cast<double>(1 + each.revivers.size());
    quotient_.charge(1 + each.revivers.size() / 16);
    if (each.tree->gain < wanted_gain() || std::any_of(each.revivers.begin(), each.revivers.end(), revives))
      continue;
    each.used = true;
    lookups_ += lookups;
    if (size_ + 1 < gain_)
      for (const Reviver& reviver : each.revivers) enqueue(reviver);
    advance();
    return true;
  }
  return false;
}

void Landings::add_revived(TriangleSet& possible) const {
  for (int place = 0; place < size_; ++place)
    for (const auto& entry : table_.at(current()[place])) {
      unsigned hit = 0;
      for (int corner = 0; corner < 3; ++corner)
        hit |= landed_[table_.corners(entry.id)[corner].number] << corner;
      if ((hit & origins_.lone_corners(entry.id)) || (hit & (hit - 1))) possible.add(entry.id);
      quotient_.charge(1);
    }
}

void Landings::add_case(TreePointer tree) {
  std::vector<Reviver> revivers;
  for (int id : tree->assumed)
    for (int corner = 0; corner < 3; ++corner) {
      const int16_t here = table_.corners(id)[corner].number,
                    next = table_.corners(id)[(corner + 1) % 3].number;
      if (origins_.lone_corners(id) >> corner & 1) revivers.emplace_back(here, here);
      revivers.push_back(std::minmax(here, next));
    }
  sort_and_merge(revivers);
  quotient_.charge(10 + 3 * revivers.size());
  cases_.push_back({std::move(tree), std::move(revivers)});
}

std::vector<TreePointer> Landings::cases() const {
  std::vector<TreePointer> used;
  for (const Case& each : cases_)
    if (each.used) used.push_back(each.tree);
  return used;
}

void Landings::mark(bool landed) {
  for (int place = 0; place < size_; ++place) landed_[current()[place]] = landed;
}

void Landings::enqueue(Reviver reviver) {
  const bool adds_first = !landed_[reviver.first];
  const bool adds_second = !landed_[reviver.second] && reviver.first != reviver.second;
  if (size_ + adds_first + adds_second >= gain_) return;
  Landing larger = current();
  int size = size_;
  const auto insert = [&](int16_t number) {
    int place = size++;
    for (; place && larger[place - 1] > number; --place) larger[place] = larger[place - 1];
    larger[place] = number;
  };
  if (adds_first) insert(reviver.first);
  if (adds_second) insert(reviver.second);
  by_size_[size].push_back(larger);
  ++waiting_;
  quotient_.charge(8);
  if (by_size_[size].size() > 4 * distinct_[size] + 4096) merge_repeats(size);
}

void Landings::merge_repeats(int size) {
  waiting_ -= by_size_[size].size();
  sort_and_merge(by_size_[size]);
  waiting_ += distinct_[size] = by_size_[size].size();
}

void Landings::advance() {
  mark(false);
  --waiting_;
  for (++place_; place_ == by_size_[size_].size(); place_ = 0) {
    by_size_[size_] = {};
    if (++size_ == gain_) return;
    merge_repeats(size_);
    // The landing that revives the most is the likeliest to fail, and its case serves many others.
    if (size_ == 1)
      std::stable_sort(by_size_[1].begin(), by_size_[1].end(), [&](const Landing& one, const Landing& other) {
        return table_.at(one[0]).size() > table_.at(other[0]).size();
      });
  }
  mark(true);
}

}  // namespace cn122::lower
