#include "depth/layer_walk.hpp"

namespace cn122 {
namespace {

constexpr double removal_rate = 0.15, leap_rate = 0.3, halves_rate = 0.2;  // the other moves insert a middle
constexpr double beside_rate = 0.3;  // of middles, those at a neighbour of an auxiliary
constexpr int aim_draws = 8;

}  // namespace

template <class Index>
int LayerWalk<Index>::likely_auxiliary(const Layers<Index>& layers) {
  int node = random.below(layers.range());
  for (int draw = 0; draw < aim_draws && !layers.is_auxiliary(node); ++draw)
    node = random.below(layers.range());
  return node;
}

template <class Index>
void LayerWalk<Index>::insert(Layers<Index>& layers, const typename Index::Print& print, size_t least) {
  if (const int node = layers.insert(print, least); node >= 0) inserted_.push_back(node);
}

// Two relations of one node give a + b = c + d, and so a - c = d - b.
template <class Index>
void LayerWalk<Index>::insert_middle(Layers<Index>& layers, int shared) {
  const auto& links = layers.links(shared);
  if (links.size() < 2) return;
  const int one = random.below(links.size());
  const auto [a, b] = links[one];
  auto [c, d] = links[(one + 1 + random.below(links.size() - 1)) % links.size()];
  if (random.next() & 1) std::swap(c, d);
  if (std::min(layers.level({a, c}), layers.level({b, d})) < layers.limit())
    insert(layers, layers.index().middle(a, c, b, d), 2);
}

// `half` and another make a node. They trade one term each.
template <class Index>
void LayerWalk<Index>::insert_halves(Layers<Index>& layers, int half) {
  Index& index = layers.index();
  Link up = random.pick(layers.links(half));
  if (layers.level(node_of(up[0])) < layers.level(node_of(up[1]))) std::swap(up[0], up[1]);
  const int whole = node_of(up[0]), other = node_of(up[1]);
  if (layers.level(whole) <= layers.level(half) || layers.level(other) == 0) return;
  const Link reversed = {times(wire_to(half), up[0]), times(negated(up[1]), up[0])};
  std::array<std::array<Term, 2>, 2> terms;
  std::array<Link, 2> makers;
  for (int side = 0; side < 2; ++side) {
    const int node = node_of(reversed[side]);
    int choices = 0;
    for (Link link : layers.links(node))
      if (layers.level(link) < layers.deadline(whole) && node_of(link[0]) != whole &&
          node_of(link[1]) != whole && random.below(++choices) == 0)
        makers[side] = link;
    if (!choices) return;
  }
  const auto halves = index.gate(whole, reversed[0], reversed[1]);
  for (int side = 0; side < 2; ++side) {
    terms[side] = index.gate(node_of(halves[side]), makers[side][0], makers[side][1]);
    for (Term& term : terms[side]) term = times(term, halves[side]);
  }
  layers.spend(Index::scales ? 120 : 4);
  if (random.next() & 1) std::swap(terms[1][0], terms[1][1]);
  for (int k = 0; k < 2; ++k) insert(layers, index.sum(terms[0][k], terms[1][k]), 1);
}

// The sum of `node` and one that shares its rarest input, if two others have that sum as well.
template <class Index>
void LayerWalk<Index>::insert_leap(Layers<Index>& layers, int node) {
  Index& index = layers.index();
  const int mate = index.lane_mate(node, random);
  layers.spend(5);
  if (mate == node || std::min(layers.level(mate), layers.level(node)) >= layers.limit()) return;
  if constexpr (Index::scales) {
    insert(layers, index.without_shared_lane(node, mate, random), 2);
  } else {
    insert(layers, index.sum(wire_to(node), negated(wire_to(mate))), 2);
    if (inserted_.empty() && !layers.binary()) insert(layers, index.sum(wire_to(node), wire_to(mate)), 2);
  }
}

// The nodes that make `node` at a level under `below`.
template <class Index>
void LayerWalk<Index>::add_operands(const Layers<Index>& layers, int node, int below) {
  for (Link link : layers.links(node)) {
    if (layers.level(link) >= below) continue;
    for (Wire wire : link) {
      const int member = node_of(wire);
      auto has_it = [member](const auto& list) {
        return std::find(list.begin(), list.end(), member) != list.end();
      };
      if (layers.level(member) > 0 && !has_it(candidates_) && !has_it(inserted_))
        candidates_.push_back(member);
    }
  }
}

// A node that the new ones can make in time frees its operands. With depth to spare, it can then make one of
// those, which frees theirs.
template <class Index>
void LayerWalk<Index>::prune_near_insertions(Layers<Index>& layers, int allowance) {
  candidates_.clear();
  for (int node : inserted_)
    for (Link link : layers.links(node))
      for (int side = 0; side < 2; ++side) {
        const int member = node_of(link[side]), reached = layers.level({wire_to(node), link[!side]});
        if (reached > layers.deadline(member) || layers.level(member) == 0) continue;
        const size_t first = candidates_.size();
        add_operands(layers, member, std::max(layers.level(member), reached) + 2);
        if (reached >= layers.limit()) continue;
        for (size_t at = first, end = candidates_.size(); at < end; ++at)
          add_operands(layers, candidates_[at], layers.level(candidates_[at]) + 1);
      }
  layers.spend(4 + 2 * candidates_.size());
  random.shuffle(candidates_);
  for (size_t at = 0; at < candidates_.size(); ++at) {
    const int node = candidates_[at], level = layers.level(node);
    if (!layers.try_remove(node, allowance)) continue;
    for (Link link : layers.links(node))
      if (layers.level(link) <= level)
        for (Wire wire : link) candidates_.push_back(node_of(wire));
  }
}

template <class Index>
void LayerWalk<Index>::move(Layers<Index>& layers, const Prices& prices) {
  layers.spend(4);
  const int64_t excess = layers.excess();
  const int node = likely_auxiliary(layers), before = layers.cost();
  if (layers.links(node).empty()) return;
  auto neighbour = [&] { return node_of(random.pick(layers.links(node))[random.next() & 1]); };
  inserted_.clear();
  double draw = random.unit();
  if ((draw -= removal_rate) < 0) {
    if (layers.try_remove(node, prices.levels_a_gate())) layers.commit();
  } else if ((draw -= leap_rate) < 0) {
    insert_leap(layers, neighbour());
  } else if (draw < halves_rate) {
    insert_halves(layers, node);
  } else {
    insert_middle(layers, random.chance(beside_rate) ? neighbour() : node);
  }
  if (inserted_.empty()) return;
  prune_near_insertions(layers, prices.levels_a_gate());
  const bool kept = prices.accepts(layers.cost() - before, layers.excess() - excess, random);
  kept ? layers.commit() : layers.roll_back();
}

template <class Index>
void LayerWalk<Index>::prune(Layers<Index>& layers, const Prices& prices) {
  for (int before = INT32_MAX; layers.cost() < before;) {
    before = layers.cost();
    candidates_.clear();
    for (int node = 0; node < layers.range(); ++node) candidates_.push_back(node);
    random.shuffle(candidates_);
    for (int node : candidates_)
      if (layers.try_remove(node, prices.levels_a_gate(), true)) layers.commit();
  }
}

template class LayerWalk<DirectionIndex>;
template class LayerWalk<PointIndex>;

}  // namespace cn122
