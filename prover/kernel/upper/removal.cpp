// The incremental closure. Only what was made from a node can be lost with it, so only that is
// derived again, by any relation and in any direction.
#include "upper/network.hpp"

namespace cn122 {

bool Network::try_remove(int node) {
  ticks_ += 2;
  if (!is_auxiliary(node) || starves_a_target(node)) return false;
  if (lost_.size() < nodes_.size()) lost_.resize(2 * nodes_.size());
  const int targets = mark_descendants(node);
  const bool removable = derive_again(node) == targets;
  ticks_ += 4 + 4 * descendants_.size();

  if (removable) {
    // Release first: a relation may pass from one of its members to another.
    for (int each : descendants_)
      if (lost_[each]) set_maker(each, -1);
    for (auto [each, link] : regained_)
      if (maker(each) != link) set_maker(each, -1);
    for (auto [each, link] : regained_) set_maker(each, link);
    for (int each : descendants_)
      if (lost_[each]) erase(each);
    ticks_ += 12;
  }
  for (int each : descendants_) lost_[each] = false;
  return removable;
}

bool Network::starves_a_target(int node) const {
  for (int id = first_link(node); id >= 0; id = links_[id].next) {
    const int made = made_by(id);
    if (made >= 0 && degree(made) == 1 && !is_auxiliary(made)) return true;
  }
  return false;
}

// Gives the number of targets among them.
int Network::mark_descendants(int node) {
  descendants_.assign(1, node);
  lost_[node] = true;
  int targets = 0;
  for (size_t at = 0; at < descendants_.size(); ++at) {
    for (int id = first_link(descendants_[at]); id >= 0; id = links_[id].next) {
      const int made = made_by(id);
      if (made < 0 || lost_[made]) continue;
      lost_[made] = true;
      descendants_.push_back(made);
      targets += !is_auxiliary(made);
    }
  }
  return targets;
}

// Gives the number of targets regained.
int Network::derive_again(int removed) {
  regained_.clear();
  int targets = 0;
  auto regain = [&](int node, int link) {
    lost_[node] = false;
    regained_.push_back({node, link});
    targets += !is_auxiliary(node);
  };
  size_t done = 0;
  for (size_t at = 1; at < descendants_.size(); ++at) {
    const int node = descendants_[at];
    for (int id = first_link(node); id >= 0 && lost_[node]; id = links_[id].next)
      if (!(lost_[node_of(links_[id].first)] | lost_[node_of(links_[id].second)])) regain(node, id);
    for (; done < regained_.size(); ++done) {
      for (int id = first_link(regained_[done][0]); id >= 0; id = links_[id].next) {
        const int first = node_of(links_[id].first), second = node_of(links_[id].second);
        if (lost_[first] == lost_[second]) continue;
        const int other = lost_[first] ? first : second;
        if (other != removed) regain(other, lost_[first] ? link_of_first(id) : link_of_second(id));
      }
    }
  }
  return targets;
}

}  // namespace cn122
