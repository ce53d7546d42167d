#include "lower/step.hpp"

#include <numeric>
#include <utility>

namespace cn122::lower {
namespace {

constexpr int largest_weight = 1 << 20;  // over Q

}  // namespace

void take(Instance& instance, const Step& step) {
  for (int member : step.members)
    if (const Signed at = instance.resolve(member); at.sign) instance.send_to_zero(at.number);
}

void StepFinder::look_at(const Instance& instance) {
  instance_ = &instance;
  table_ = nullptr;
  ++version_;
  triangles_.clear();
  if (const size_t size = instance.size(); listings_.size() < size) {
    listings_.resize(size);
    preferred_in_.resize(size);
    weight_.resize(size);
  }
}

void StepFinder::look_at(const Instance& instance, const TriangleTable& table, const TriangleSet& possible) {
  look_at(instance);
  table_ = &table;
  possible_ = &possible;
}

// A map can have quadratically many triangles. No listing may be in use.
void StepFinder::forget_if_full() {
  if (triangles_.size() < size_t{1} << 20) return;
  ++version_;
  triangles_.clear();
}

StepFinder::Listing StepFinder::triangles_at(int number) {
  Listing& listing = listings_[number];
  if (listing.version != version_) {
    const int begin = static_cast<int>(triangles_.size());
    if (table_) {
      for (const auto& [triangle, id] : table_->at(number))
        if (possible_->has(id)) triangles_.push_back(triangle);
      instance_->charge(1 + table_->at(number).size() / 2);
    } else {
      instance_->list_triangles(number, triangles_);
    }
    listing = {version_, begin, static_cast<int>(triangles_.size())};
  }
  return listing;
}

// The corner with fewer triangles of its own tends to keep the set small.
bool StepFinder::prefers_first(Triangle triangle, Random& random) {
  const bool first_preferred = preferred_in_[triangle.first.number] == attempt_;
  if (first_preferred != (preferred_in_[triangle.second.number] == attempt_)) return first_preferred;
  const auto burden = [&](Signed corner) {
    const Listing listing = triangles_at(corner.number);
    return 4 * (listing.end - listing.begin) + random.below(6);
  };
  const int first_burden = burden(triangle.first);
  return first_burden < burden(triangle.second);
}

// gap / coefficient, after scaling the members' weights to make that whole. 0 where they grow too large.
int StepFinder::closing_weight(__int128 gap, int64_t coefficient, const std::vector<int>& members) {
  if (!instance_->model().rational) return static_cast<int>(gap * coefficient);
  if (gap > INT64_MAX || gap < -INT64_MAX) return 0;
  const int64_t common = std::gcd(static_cast<int64_t>(gap), coefficient) * (coefficient < 0 ? -1 : 1);
  const int64_t weight = static_cast<int64_t>(gap) / common, factor = coefficient / common;
  if (std::abs(weight) > largest_weight) return 0;
  if (factor > 1) {
    for (int member : members)
      if (factor > largest_weight / std::abs(weight_[member])) return 0;
    for (int member : members) weight_[member] *= static_cast<int>(factor);
  }
  return static_cast<int>(weight);
}

// No triangle may have just one corner in the set. Weights are chosen on the way so that each
// triangle sums to zero: if they all do the set can be loose, and without an input it is blocked.
bool StepFinder::grow(int seed, size_t most, std::span<const int> preferred, Random& random, Step& step) {
  const Instance& instance = *instance_;
  if (instance.overflowed()) return false;
  forget_if_full();
  ++attempt_;
  for (int number : preferred)
    if (const Signed at = instance.resolve(number); at.sign) preferred_in_[at.number] = attempt_;
  std::vector<int>& members = step.members;
  members.clear();
  bool balanced = true, blocked = !instance.model().free_basis;
  const auto admit = [&](int number, int weight) {
    members.push_back(number);
    weight_[number] = weight ? weight : 1;
    balanced &= weight != 0;
    blocked &= !instance.is_input(number);
  };
  const auto hopeful = [&] { return members.size() <= most && (balanced || blocked); };
  admit(seed, 1);
  for (size_t done = 0; done < members.size() && hopeful(); ++done) {
    const int member = members[done];
    const Listing listing = triangles_at(member);
    for (int place = listing.begin; place < listing.end && hopeful(); ++place) {
      instance.charge(2);
      const Triangle triangle = triangles_[place];
      const int first = weight_[triangle.first.number], second = weight_[triangle.second.number];
      const Relation relation = instance.relation(member, triangle);
      const __int128 gap = imbalance(instance, relation, weight_[member], first, second);
      if (!gap) continue;
      const auto close_with = [&](bool takes_first) {
        admit((takes_first ? triangle.first : triangle.second).number,
              closing_weight(gap, takes_first ? relation.first : relation.second, members));
      };
      if (!first && !second) {
        balanced &= triangle.first.number != triangle.second.number;
        close_with(prefers_first(triangle, random));
      } else if (!blocked && !(first && second) && (instance.model().rational || (gap < 64 && gap > -64))) {
        close_with(!first);
      } else {
        balanced = false;
      }
    }
  }
  step.weights.clear();
  for (int member : members) step.weights.push_back(std::exchange(weight_[member], 0));
  instance.charge(5 + members.size());
  step.rule = blocked ? Rule::blocked : Rule::loose;
  if (!hopeful() || instance.overflowed()) return false;
  if (blocked) return true;
  if (instance.is_linear(members, step.weights)) return false;
  return !instance.model().rational || instance.true_weights(members, step.true_weights = step.weights);
}

bool StepFinder::unreached_targets(Step& step) {
  const Instance& instance = *instance_;
  if (instance.overflowed() || instance.model().free_basis) return false;
  step.rule = Rule::blocked;
  step.members.clear();
  for (int number = 0; number < instance.size(); ++number)
    if (instance.stands(number) && !instance.is_input(number)) step.members.push_back(number);
  shrink_to_blocked(step.members);
  return !step.members.empty() && !instance.overflowed();
}

void StepFinder::shrink_to_blocked(std::vector<int>& members) {
  const Instance& instance = *instance_;
  reached_.assign(instance.size(), true);
  for (int member : members) reached_[member] = false;
  const auto reach = [&](int target) {
    if (instance.overflowed()) return false;
    forget_if_full();
    const Listing listing = triangles_at(target);
    for (int place = listing.begin; place < listing.end && !reached_[target]; ++place)
      reached_[target] =
          reached_[triangles_[place].first.number] && reached_[triangles_[place].second.number];
    return reached_[target] != 0;
  };
  while (std::erase_if(members, reach)) instance.charge(2 * members.size());
}

}  // namespace cn122::lower
