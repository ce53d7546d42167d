#include "lower/branch_search.hpp"

#include <algorithm>

namespace cn122::lower {
namespace {

// What one case may take before it is branched on.
constexpr uint64_t pursuit_effort = 30;  // where the chain search has 1
constexpr int end_slack = 2;
constexpr int most_case_slack = 8;
constexpr size_t case_memory = size_t{20} << 20;

}  // namespace

std::vector<int> BranchSearch::closure(const Instance& instance) {
  Step stuck;
  finder_.look_at(instance);
  finder_.unreached_targets(stuck);
  std::vector<int> free;
  for (int number = 0; number < instance.size(); ++number)
    if (instance.stands(number) && !std::binary_search(stuck.members.begin(), stuck.members.end(), number))
      free.push_back(number);
  return free;
}

// The new directions that are sums of two free ones, less those that are refuted.
std::vector<BranchSearch::Candidate> BranchSearch::candidates(const Instance& instance,
                                                              const std::vector<int>& free) {
  std::unordered_multimap<uint64_t, Sum> seen;
  for (const Candidate& candidate : refuted_) seen.emplace(candidate.key, candidate.sum);
  std::vector<Candidate> found;
  for (size_t right = 0; right < free.size(); ++right)
    for (size_t left = 0; left <= right; ++left)
      for (int sign = 1; sign >= (instance.hashing().binary ? 1 : -1); sign -= 2) {
        const Sum sum{free[left], sign, free[right]};
        if (instance.is_zero(sum) || instance.find(sum).sign) continue;
        const uint64_t key = instance.hashing().unsigned_key(instance.hash(sum));
        const auto [first, last] = seen.equal_range(key);
        if (std::any_of(first, last, [&](auto& entry) { return instance.same_direction(sum, entry.second); }))
          continue;
        seen.emplace(key, sum);
        found.push_back({sum, key});
      }
  instance.charge(5 * (refuted_.size() + free.size() * free.size()));
  return found;
}

// A proof without further branching, or one of excess 0. Leaves the best chain in `hint`.
Task<Proof> BranchSearch::close_at_once(const Instance& instance, int excess, Chain& hint) {
  const uint64_t unit = effort_ * instance.directions() * excess;
  const uint64_t deadline = instance.ticks() + unit;
  chains_.start(instance, hint);
  while (gain_of(chains_.best()) < excess && excess > 1 && instance.ticks() < deadline) {
    chains_.move();
    co_await Pause{};
  }
  hint = chains_.best();
  if (std::span<const Step> needed = hint; gain_of(needed) >= excess) {
    while (gain_of(needed) - needed.back().gain() >= excess) needed = needed.first(needed.size() - 1);
    co_return proof_of(needed, tariff_);
  }
  if (excess == 1) co_return Proof{};
  if (!PursuitSearch::suits(instance)) co_return Proof{};
  // Ends of the chain come first, as they give the shorter proofs.
  PursuitSearch pursuits(tariff_, case_memory, random_.next());
  const uint64_t ends = instance.ticks() + pursuit_effort * unit;
  const int length = static_cast<int>(hint.size());
  const auto attempt = [&](int kept, int slack) {
    return pursuits.finish(instance, std::span(hint).first(kept), excess,
                           {ends - std::min(ends, instance.ticks()), slack});
  };
  for (int dropped = 2; dropped < length; dropped *= 2)
    if (Proof proof = co_await attempt(length - dropped, end_slack); proof.excess) co_return proof;
  for (int slack = 0; slack <= most_case_slack && !pursuits.ran_out(); ++slack)
    if (Proof proof = co_await attempt(0, slack); proof.excess) co_return proof;
  co_return Proof{};
}

Task<BranchSearch::Outcome> BranchSearch::decide(const Instance& instance, int excess, const Chain& hint) {
  Outcome outcome;
  Proof& proof = outcome.proof;
  const std::vector<int> free = closure(instance);
  if (static_cast<int>(free.size()) == instance.directions()) {
    outcome.auxiliaries.emplace();
    co_return outcome;
  }
  const size_t inherited = refuted_.size();
  proof.excess = excess;
  proof.branches = true;
  proof.burden = tariff_.of_branch(instance.directions());
  const auto record = [&](const Candidate& candidate, Proof refutation) {
    refuted_.push_back(candidate);
    proof.burden += tariff_.of_case() + refutation.burden;
    proof.cases.push_back({candidate.sum, std::move(refutation)});
    if (proof.burden > 1) proof.cases.clear();
  };

  // The hard cases come last, when the most is refuted.
  const std::vector<Candidate> all = candidates(instance, free);
  std::vector<std::pair<Candidate, Chain>> hard;
  Instance child;
  for (const Candidate& candidate : all) {
    child.assign(instance);
    child.add(candidate.sum);
    if (child.overflowed()) co_return Outcome{};
    Chain chain = hint;
    Proof refutation;
    if (excess > 1) refutation = co_await close_at_once(child, excess - 1, chain);
    if (refutation.excess >= excess - 1)
      record(candidate, std::move(refutation));
    else
      hard.emplace_back(candidate, std::move(chain));
  }
  for (const auto& [candidate, chain] : hard) {
    child.assign(instance);
    child.add(candidate.sum);
    Outcome below = co_await decide(child, excess - 1, chain);
    if (below.auxiliaries) below.auxiliaries->insert(below.auxiliaries->begin(), candidate.sum);
    if (!below.proof.excess) co_return below;
    record(candidate, std::move(below.proof));
  }
  refuted_.resize(inherited);
  co_return outcome;
}

}  // namespace cn122::lower
