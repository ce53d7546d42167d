// A circuit as a set of directions with the three-term relations among them.
//
// Any two members of a relation give the third, so the set is a circuit when the closure of the
// inputs reaches all of it, and its cost is its size less the inputs. The network keeps one witness
// of that: each node that is not an input has a relation that makes it, without cycles. Removing a
// node then only has to derive again what was made from it. Every change goes into an undo log.
//
// The index does the arithmetic of the ring. Over Q a relation is three points of a line, and its signs mean
// nothing.
#pragma once

#include "upper/direction_index.hpp"
#include "upper/point_index.hpp"
#include "upper/program.hpp"

namespace cn122 {

template <class Index>
class BasicNetwork {
 public:
  using Term = typename Index::Term;
  using Print = typename Index::Print;

  // One member's view of a relation: that member = first + second. Relation r owns links 4r to
  // 4r + 2, and link 4r + 3 holds the node that it makes.
  struct Link {
    Wire first, second;
    int next, previous;
  };

  // Replaces the content by the directions of `program`, whose outputs become the targets.
  void load(const BasicProgram<Term>& program, bool binary, Random& random);

  // The gates that the outputs need. They are at most cost().
  BasicProgram<Term> program() const;

  // Calls each(node) for those gates, operands first.
  template <class Each>
  void for_needed_gates(Each&& each) const {
    std::vector<uint8_t> done(range());
    for (Term input : inputs_) done[node_of(input)] = true;
    std::vector<int> pending;
    for (Term output : outputs_) {
      if (!is_zero(output) && !done[node_of(output)]) pending.push_back(node_of(output));
      while (!pending.empty()) {
        const Link& made = links_[maker(pending.back())];
        const int awaited = node_of(done[node_of(made.first)] ? made.second : made.first);
        if (!done[awaited]) {
          pending.push_back(awaited);
          continue;
        }
        each(pending.back());
        done[pending.back()] = true;
        pending.pop_back();
      }
    }
  }

  int cost() const { return index_.size() - static_cast<int>(inputs_.size()); }
  const std::vector<Term>& inputs() const { return inputs_; }
  const std::vector<Term>& outputs() const { return outputs_; }

  // The wire of left + right. A direction that is not there yet is inserted, as an auxiliary.
  Term sum(Term left, Term right);
  // How many relations left + right would have, changing nothing. 0 where it is zero or there already.
  int probe(Term left, Term right) { return probe(index_.sum(left, right), as_wire(left), as_wire(right)); }
  // The same for the middle of `a.first` and `b.first`, where `a` and `b` are links of one node.
  int probe_middle(const Link& a, const Link& b) {
    return probe(index_.middle(a.first, b.first, a.second, b.second), a.first, negated(b.first));
  }
  // The same for the sum of two nodes that is likeliest to have another relation.
  int probe_pair(int one, int other, Random& random);
  // Inserts what was probed last, and gives its node.
  int insert_probed();
  // Puts what was probed last in the place of `middle`, an auxiliary with just two relations. The
  // probed sum must be another middle of the same four terms; `left` and `right` are the other two.
  void rotate(int middle, Wire left, Wire right);
  // Removes an auxiliary, and those that can't be made without it, if every target can still be made.
  // Unless `thorough`, a large network may miss that it can.
  bool try_remove(int node, bool thorough = false);

  void set_output(int row, Term wire);
  // A change of basis: the input becomes itself plus `other`, which is another input's wire.
  void add_to_input(int input, Term other);
  // A change of basis at no cost. `link` is an input's: the node that its relation makes takes that
  // input's place, unless the gate can't be turned around.
  bool try_shift_input(int link);
  // The owner of `link`, whose relation is spare, is made by it from now on, unless that closes a cycle.
  bool try_remake(int link);

  size_t mark() const { return log_.size(); }
  void roll_back(size_t mark);
  void commit() { log_.clear(); }
  // Calls each(node), maybe more than once, for the nodes that have come, gone or got another maker since
  // then.
  template <class Each>
  void for_changed_nodes(Each&& each) const {
    for (const Change& change : log_)
      if (change.kind == Change::maker_set) each(change.subject);
  }

  int range() const { return index_.range(); }
  bool is_auxiliary(int node) const { return nodes_[node].pins == 0; }
  // How many inputs and outputs the node is, or -1 if it has been removed.
  int pins(int node) const { return nodes_[node].pins; }
  // Only for an index without scales. A template, as Clang 14 instantiates members whose constraints fail.
  template <class = void>
  bool holds_sum(Term left, Term right) const {
    return index_.contains(index_.sum(left, right));
  }
  const Print& print(int node) const { return index_.print(node); }
  int lane_mate(int node, Random& random) const { return index_.lane_mate(node, random); }
  int degree(int node) const { return nodes_[node].degree; }
  int first_link(int node) const { return nodes_[node].first_link; }
  // The link of `node` in the relation that makes it, or -1 for an input.
  int maker(int node) const { return nodes_[node].maker; }
  // The two terms whose sum is `node`, which is no input.
  std::array<Term, 2> gate(int node) const {
    return index_.gate(node, links_[maker(node)].first, links_[maker(node)].second);
  }
  const Link& link(int id) const { return links_[id]; }
  // The node that this link's relation makes, or -1 if the relation is spare.
  int made_by(int link) const { return links_[link | 3].first; }

  // The work done since the last call.
  uint64_t take_ticks() { return 2 * std::exchange(ticks_, 0); }

 private:
  struct Node {
    int first_link = -1, degree = 0, maker = -1;
    int pins = -1;
  };

  struct Change {
    enum Kind { node_added, node_erased, linked, unlinked, maker_set, output_set, input_set } kind;
    int subject;
    Wire first = 0, second = 0;
    Term pinned = 0;
    Print print{};
  };

  int add_node(const Print& print);
  void drop_node(int node);
  void erase(int node);
  int probe(const Print& print, Wire left, Wire right);
  void gather_sums(Wire left, Wire right);
  template <class = void>  // as holds_sum is
  void gather_nearby_sums();
  int relation_among(int node, Wire first, Wire second) const;
  int relate(int node, Wire first, Wire second);
  int attach(int node, Wire first, Wire second);
  void detach(int relation);
  void set_maker(int node, int link);
  void assign_maker(int node, int link);
  void move_pin(Term& holder, Term wire);
  // A relation's links list its members in cyclic order, so these are the links of `first` and `second`.
  static int link_of_first(int link) { return link + (link % 4 == 2 ? -2 : 1); }
  static int link_of_second(int link) { return link + (link % 4 == 0 ? 2 : -1); }
  int owner(int link) const { return node_of(links_[link_of_second(link)].first); }

  bool starves_a_target(int node) const;
  // Marks descendants, nearest first, until they are `most`. Gives how many have had their children marked.
  size_t mark_descendants(int node, size_t most);
  void unmark_descendants();
  // Gives whether the targets, and the descendants past the first `complete`, can all be made again.
  bool derive_again(size_t complete);
  bool rests_on_descendants();
  bool rests_on(int node, int ancestor);

  Index index_;
  std::vector<Node> nodes_;
  std::vector<Link> links_;
  std::vector<int> free_relations_;
  std::vector<Term> inputs_, outputs_;
  std::vector<Change> log_;
  uint64_t ticks_ = 0;

  // Scratch space, kept so that a move allocates nothing.
  Print probed_{};
  std::array<Wire, 2> probed_terms_{};
  std::vector<std::array<Wire, 2>> sums_;
  enum Mark : uint8_t { unmarked, lost, regained, cleared };
  std::vector<Mark> marks_;
  std::vector<int> descendants_, ancestors_;
  std::vector<std::array<int, 2>> regained_;
};

using Network = BasicNetwork<DirectionIndex>;
using ScaledNetwork = BasicNetwork<PointIndex>;

}  // namespace cn122
