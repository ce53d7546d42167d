#include "upper/walk.hpp"

namespace cn122 {
namespace {

constexpr int generations = 3;           // of ancestors that an insertion is tried against
constexpr int repair_radius = 2;         // in relations, from the focus
constexpr double leap_keep_rate = 0.04;  // of leaps that free nothing

}  // namespace

template <class Index>
int BasicWalk<Index>::random_link(const Network& network, int node) {
  int link = network.first_link(node);
  for (int skip = random.below(network.degree(node)); skip > 0; --skip) link = network.link(link).next;
  return link;
}

// A node without relations is its own neighbour.
template <class Index>
int BasicWalk<Index>::random_neighbour(const Network& network, int node) {
  if (network.degree(node) == 0) return node;
  const auto& link = network.link(random_link(network, node));
  return node_of(random.next() & 1 ? link.first : link.second);
}

template <class Index>
int BasicWalk<Index>::likely_auxiliary(const Network& network) {
  int node = random.below(network.range());
  for (int draw = 0; draw < tactics.aim_draws && !network.is_auxiliary(node); ++draw)
    node = random.below(network.range());
  return node;
}

// Inserts what was probed last. If that frees nothing, it stays with chance `keep`.
template <class Index>
void BasicWalk<Index>::try_probed(Network& network, double keep) {
  const size_t before = network.mark();
  if (!prune_near(network, network.insert_probed()) && !random.chance(keep)) network.roll_back(before);
}

template <class Index>
void BasicWalk<Index>::move_at(Network& network, int shared, double keep) {
  const int degree = network.degree(shared);
  if (degree < 2) return;
  const int one = random_link(network, shared);
  int other = one;
  for (int skip = random.below(degree - 1); skip >= 0; --skip) {
    other = network.link(other).next;
    if (other < 0) other = network.first_link(shared);
  }
  const auto a = network.link(one);
  auto b = network.link(other);
  if (random.next() & 1) std::swap(b.first, b.second);
  const int relations = network.probe_middle(a, b);
  if (relations == 0) return;

  if (relations > 2) {
    try_probed(network, keep);
    return;
  }
  // With just its two relations, the new middle gives nothing that `shared` does not: it can only take its
  // place.
  if (random.chance(keep)) {
    network.insert_probed();
  } else if (degree == 2 && network.is_auxiliary(shared)) {
    network.rotate(shared, b.second, negated(a.second));
  }
}

template <class Index>
void BasicWalk<Index>::leap_from(Network& network, int node) {
  if (network.pins(node) < 0) return;
  if (network.probe_pair(node, network.lane_mate(node, random), random) >= 2)
    try_probed(network, leap_keep_rate);
}

// A new relation can make one of its members, which frees that member's maker to make one of its
// operands, and so on upwards. So only ancestors of the members can have become needless.
template <class Index>
void BasicWalk<Index>::gather_ancestors(const Network& network, int node) {
  if (++visit_ == 0 || std::ssize(seen_) < network.range()) {
    seen_.assign(2 * network.range(), 0);
    visit_ = 1;
  }
  candidates_.clear();
  seen_[node] = visit_;
  auto visit_members = [&](int link) {
    for (Wire wire : {network.link(link).first, network.link(link).second}) {
      const int member = node_of(wire);
      if (std::exchange(seen_[member], visit_) != visit_ && network.maker(member) >= 0)
        candidates_.push_back(member);
    }
  };
  for (int link = network.first_link(node); link >= 0; link = network.link(link).next) visit_members(link);
  size_t at = 0;
  for (int generation = 0; generation < generations; ++generation)
    for (const size_t end = candidates_.size(); at < end; ++at) visit_members(network.maker(candidates_[at]));
}

// A guess that saves most closures: each node made from `node` needs a spare relation to turn to, or
// to be among the ancestors just gathered.
template <class Index>
bool BasicWalk<Index>::may_be_needless(const Network& network, int node, bool excuse_ancestors) const {
  for (int link = network.first_link(node); link >= 0; link = network.link(link).next) {
    const int made = network.made_by(link);
    if (made < 0 || made == node || (excuse_ancestors && seen_[made] == visit_)) continue;
    int spare = network.first_link(made);
    while (spare >= 0 && network.made_by(spare) >= 0) spare = network.link(spare).next;
    if (spare < 0) return false;
  }
  return true;
}

template <class Index>
bool BasicWalk<Index>::prune_near(Network& network, int node) {
  gather_ancestors(network, node);
  std::erase_if(candidates_, [&](int each) {
    return !network.is_auxiliary(each) || !may_be_needless(network, each, true);
  });
  random.shuffle(candidates_);
  bool removed = false;
  for (int candidate : candidates_) removed |= network.try_remove(candidate);
  return removed;
}

template <class Index>
void BasicWalk<Index>::remove_or_move_at(Network& network, int node, double keep) {
  const bool tried = network.is_auxiliary(node) && random.chance(tactics.removal_rate) &&
                     may_be_needless(network, node, false);
  if (!(tried && network.try_remove(node))) move_at(network, node, keep);
}

template <class Index>
void BasicWalk<Index>::wander(Network& network, int moves, double keep) {
  for (; moves > 0; --moves) {
    remove_or_move_at(network, random.below(network.range()), keep);
    network.commit();
  }
}

template <class Index>
void BasicWalk<Index>::explore_once(Network& network, double keep) {
  if (random.chance(tactics.leap_rate)) {
    leap_from(network, random_neighbour(network, likely_auxiliary(network)));
  } else if (random.chance(tactics.aim_rate)) {
    const int node = likely_auxiliary(network);
    const bool beside = random.chance(tactics.beside_rate);
    remove_or_move_at(network, beside ? random_neighbour(network, node) : node, keep);
  } else {
    remove_or_move_at(network, random.below(network.range()), keep);
  }
}

template <class Index>
void BasicWalk<Index>::explore(Network& network, int moves, double keep) {
  for (; moves > 0; --moves) {
    explore_once(network, keep);
    network.commit();
  }
}

template <class Index>
void BasicWalk<Index>::shift_inputs(Network& network, int moves) {
  for (; moves > 0; --moves) {
    const int node = node_of(random.pick(network.inputs()));
    if (network.degree(node) > 0 && network.try_shift_input(random_link(network, node)) &&
        network.is_auxiliary(node) && may_be_needless(network, node, false))
      network.try_remove(node);
  }
}

template <class Index>
void BasicWalk<Index>::repair(Network& network, const std::vector<int>& focus, int moves) {
  for (; moves > 0; --moves) {
    int node = random.pick(focus);
    for (int hops = random.below(repair_radius + 1); hops > 0; --hops) node = random_neighbour(network, node);
    move_at(network, node, 0);
  }
}

template <class Index>
void BasicWalk<Index>::prune(Network& network) {
  candidates_.clear();
  for (int node = 0; node < network.range(); ++node)
    if (network.is_auxiliary(node)) candidates_.push_back(node);
  random.shuffle(candidates_);
  for (int candidate : candidates_) network.try_remove(candidate, true);
}

template class BasicWalk<DirectionIndex>;
template class BasicWalk<PointIndex>;

}  // namespace cn122
