// The network's bookkeeping: nodes, relations and the undo log.
#include "upper/network.hpp"

#include "upper/insertion.hpp"
#include "upper/removal.hpp"
#include "upper/turning.hpp"

namespace cn122 {

template <class Index>
void BasicNetwork<Index>::load(const BasicProgram<Term>& program, bool binary, Random& random) {
  index_.reset(binary, program.inputs, (program.inputs + program.cost()) * 5 / 4 + 8);
  nodes_.clear();
  links_.clear();
  free_relations_.clear();
  inputs_.assign(program.inputs, zero_wire);
  outputs_.assign(program.outputs.size(), zero_wire);

  std::vector<Term> wires;
  wires.reserve(program.inputs + program.cost());
  for (int input = 0; input < program.inputs; ++input) {
    wires.push_back(wire_to(add_node(index_.print_of_input(input, random))));
    move_pin(inputs_[input], wires.back());
  }
  for (auto [left, right] : program.gates) {
    wires.push_back(sum(rewired(left, wires), rewired(right, wires)));
    commit();
  }
  for (size_t row = 0; row < outputs_.size(); ++row)
    move_pin(outputs_[row], rewired(program.outputs[row], wires));
  commit();
  ticks_ += 40 + (Index::scales ? 20 : 4) * wires.size();
}

template <class Index>
auto BasicNetwork<Index>::program() const -> BasicProgram<Term> {
  BasicProgram<Term> result;
  result.inputs = static_cast<int>(inputs_.size());
  result.gates.reserve(cost());
  std::vector<Term> wires(range(), zero_wire);
  for (int input = 0; input < result.inputs; ++input)
    wires[node_of(inputs_[input])] = over(Term(wire_to(input)), inputs_[input]);

  for_needed_gates([&](int node) {
    const auto [first, second] = gate(node);
    wires[node] = result.add(rewired(first, wires), rewired(second, wires));
  });
  for (Term output : outputs_) result.outputs.push_back(rewired(output, wires));
  return result;
}

template <class Index>
void BasicNetwork<Index>::set_output(int row, Term wire) {
  log_.push_back({Change::output_set, row, 0, 0, outputs_[row]});
  move_pin(outputs_[row], wire);
}

template <class Index>
void BasicNetwork<Index>::roll_back(size_t mark) {
  ticks_ += 2 * (log_.size() - mark);
  for (; log_.size() > mark; log_.pop_back()) {
    const Change& change = log_.back();
    switch (change.kind) {
      case Change::node_added:
        drop_node(change.subject);
        break;
      case Change::node_erased:
        nodes_[index_.insert(change.print)].pins = 0;
        break;
      case Change::linked:
        detach(change.subject);
        break;
      case Change::unlinked:
        attach(change.subject, change.first, change.second);
        break;
      case Change::maker_set:
        assign_maker(change.subject, change.first);
        break;
      case Change::output_set:
        move_pin(outputs_[change.subject], change.pinned);
        break;
      case Change::input_set:
        move_pin(inputs_[change.subject], change.pinned);
        break;
    }
  }
}

template <class Index>
int BasicNetwork<Index>::add_node(const Print& print) {
  const int node = index_.insert(print);
  if (node == std::ssize(nodes_)) nodes_.emplace_back();
  if (marks_.size() < nodes_.size()) marks_.resize(2 * nodes_.size());
  nodes_[node].pins = 0;
  log_.push_back({Change::node_added, node});
  return node;
}

template <class Index>
void BasicNetwork<Index>::drop_node(int node) {
  index_.erase(node);
  nodes_[node].pins = -1;
}

// No relation of `node` may be a maker any more.
template <class Index>
void BasicNetwork<Index>::erase(int node) {
  while (first_link(node) >= 0) {
    const int relation = first_link(node) & ~3;
    log_.push_back({Change::unlinked, owner(relation), links_[relation].first, links_[relation].second});
    detach(relation);
  }
  log_.push_back({Change::node_erased, node, 0, 0, 0, index_.print(node)});
  drop_node(node);
}

template <class Index>
int BasicNetwork<Index>::relation_among(int node, Wire first, Wire second) const {
  const int a = node_of(first), b = node_of(second);
  for (int id = first_link(node); id >= 0; id = links_[id].next) {
    const int c = node_of(links_[id].first), d = node_of(links_[id].second);
    if ((a == c && b == d) || (a == d && b == c)) return id;
  }
  return -1;
}

template <class Index>
int BasicNetwork<Index>::relate(int node, Wire first, Wire second) {
  const int relation = attach(node, first, second);
  log_.push_back({Change::linked, relation});
  return relation;
}

template <class Index>
int BasicNetwork<Index>::attach(int node, Wire first, Wire second) {
  if (free_relations_.empty()) {
    free_relations_.push_back(static_cast<int>(links_.size()));
    links_.resize(links_.size() + 4);
  }
  const int relation = free_relations_.back();
  free_relations_.pop_back();
  const Wire summing_to_zero[5] = {negated(wire_to(node)), first, second, negated(wire_to(node)), first};
  for (int k = 0; k < 3; ++k) {
    Node& member = nodes_[node_of(summing_to_zero[k])];
    const bool flip = !is_negated(summing_to_zero[k]);
    links_[relation + k] = {negated(summing_to_zero[k + 1], flip), negated(summing_to_zero[k + 2], flip),
                            member.first_link, -1};
    if (member.first_link >= 0) links_[member.first_link].previous = relation + k;
    member.first_link = relation + k;
    ++member.degree;
  }
  links_[relation + 3].first = -1;
  return relation;
}

template <class Index>
void BasicNetwork<Index>::detach(int relation) {
  for (int id = relation; id < relation + 3; ++id) {
    const Link& gone = links_[id];
    Node& member = nodes_[owner(id)];
    (gone.previous >= 0 ? links_[gone.previous].next : member.first_link) = gone.next;
    if (gone.next >= 0) links_[gone.next].previous = gone.previous;
    --member.degree;
  }
  free_relations_.push_back(relation);
}

template <class Index>
void BasicNetwork<Index>::set_maker(int node, int link) {
  if (maker(node) == link) return;
  log_.push_back({Change::maker_set, node, maker(node)});
  assign_maker(node, link);
}

template <class Index>
void BasicNetwork<Index>::assign_maker(int node, int link) {
  if (maker(node) >= 0) links_[maker(node) | 3].first = -1;
  nodes_[node].maker = link;
  if (link >= 0) links_[link | 3].first = node;
}

template <class Index>
void BasicNetwork<Index>::move_pin(Term& holder, Term wire) {
  if (!is_zero(holder)) --nodes_[node_of(holder)].pins;
  holder = wire;
  if (!is_zero(wire)) ++nodes_[node_of(wire)].pins;
}

template class BasicNetwork<DirectionIndex>;
template class BasicNetwork<PointIndex>;

}  // namespace cn122
