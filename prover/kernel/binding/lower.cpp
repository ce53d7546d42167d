#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "binding/binding.hpp"
#include "lower/directions.hpp"
#include "lower/prover.hpp"

namespace cn122 {
namespace {

namespace nb = nanobind;
using lower::Directions;
using lower::Prover;

constexpr const char* out_of_range = "outside the range of the lower-bound kernel";

// Writes a block's proof as docs/reference/evidence.md has it, in the numbers of the whole matrix.
class EvidenceWriter {
 public:
  EvidenceWriter(const Prover& prover, const Prover::Block* block) : prover_(prover), block_(block) {}

  nb::list sum(lower::Sum terms) const {
    nb::list written;
    for (int item : {number(terms.left), terms.sign, number(terms.right)}) written.append(item);
    return written;
  }

  void extend(nb::dict written, const lower::Proof& proof) const {
    if (!written.contains("steps")) written["steps"] = nb::list();
    for (const auto& step : proof.steps) nb::borrow<nb::list>(written["steps"]).append(outermost(*step.tree));
    if (!proof.branches) return;
    nb::list cases;
    for (const auto& [auxiliary, refutation] : proof.cases) {
      nb::dict each;
      each["sum"] = sum(auxiliary);
      extend(each, refutation);
      cases.append(each);
    }
    written["branch"] = cases;
  }

 private:
  int number(int local) const {
    if (!block_) return local;
    const int known = static_cast<int>(block_->numbers.size());
    return local < known ? block_->numbers[local] : prover_.vectors() + local - known;
  }

  nb::list numbers(const std::vector<int>& locals) const {
    nb::list written;
    for (int local : locals) written.append(number(local));
    return written;
  }

  // The splits that one step uses more than once.
  struct Sharing {
    std::unordered_map<const lower::Tree*, int> uses;
    std::unordered_map<const lower::Tree*, size_t> places;
    nb::list written;

    void count(const lower::Tree& node) {
      for (const auto& part : node.parts)
        for (const auto& each : part.cases)
          if (!each->parts.empty() && !uses[each.get()]++) count(*each);
    }
  };

  // The moves of one pursuit. Those that read alike are written once, whatever their quotient.
  struct Moves {
    std::unordered_map<const lower::Tree*, int> places;
    std::map<std::vector<std::vector<int>>, int> by_content;
    nb::list written;
  };

  int move(const lower::Tree& node, Moves& moves) const {
    if (const auto known = moves.places.find(&node); known != moves.places.end()) return known->second;
    std::vector<std::vector<int>> then;
    for (const auto& part : node.parts) {
      std::vector<int> cases;
      for (const auto& each : part.cases) cases.push_back(move(*each, moves));
      lower::sort_and_merge(cases);
      then.push_back(std::move(cases));
    }
    auto content = then;
    content.push_back(node.step.members);
    content.push_back(node.step.rule == lower::Rule::loose ? node.step.weights : std::vector<int>{});
    const auto [entry, is_new] = moves.by_content.try_emplace(content, moves.written.size());
    if (is_new) {
      nb::dict written = set(node.step);
      if (!then.empty()) written["then"] = nb::cast(then);
      moves.written.append(written);
    }
    return moves.places[&node] = entry->second;
  }

  nb::dict pursuit(const lower::Tree& node) const {
    Moves moves;
    move(node, moves);
    nb::dict written;
    written["gain"] = node.gain;
    written["pursuit"] = moves.written;
    return written;
  }

  nb::dict outermost(const lower::Tree& node) const {
    if (node.pursues && !node.parts.empty()) return pursuit(node);
    Sharing sharing;
    sharing.count(node);
    nb::dict written = tree(node, sharing);
    if (sharing.written.size()) written["shared"] = sharing.written;
    return written;
  }

  nb::object case_of(const lower::Tree& node, Sharing& sharing) const {
    if (node.parts.empty() || sharing.uses[&node] < 2) return tree(node, sharing);
    if (!sharing.places.contains(&node)) {
      sharing.written.append(tree(node, sharing));
      sharing.places[&node] = sharing.written.size() - 1;
    }
    return nb::int_(sharing.places[&node]);
  }

  nb::dict set(const lower::Step& step) const {
    using lower::Rule;
    nb::dict written;
    written[step.rule == Rule::blocked ? "blocked"
            : step.rule == Rule::loose ? "loose"
            : step.rule == Rule::flat  ? "flat"
                                       : "zero"] = numbers(step.members);
    if (step.rule == Rule::loose)
      written["weights"] = nb::cast(step.true_weights.empty() ? step.weights : step.true_weights);
    if (step.rule == Rule::flat) written["gain"] = step.flat_gain;
    return written;
  }

  nb::dict tree(const lower::Tree& node, Sharing& sharing) const {
    nb::dict written = set(node.step);
    if (node.parts.empty()) return written;
    nb::list parts;
    for (const auto& part : node.parts) {
      nb::list cases;
      for (const auto& each : part.cases) cases.append(case_of(*each, sharing));
      nb::dict entry;
      entry["zero"] = numbers(part.zero);
      entry["cases"] = cases;
      parts.append(entry);
    }
    written["gain"] = node.gain;
    written["split"] = parts;
    return written;
  }

  const Prover& prover_;
  const Prover::Block* block_;
};

nb::dict evidence(const Prover& prover) {
  nb::dict written;
  written["steps"] = nb::list();
  for (const auto& [block, proof] : prover.pieces()) EvidenceWriter(prover, block).extend(written, proof);
  return written;
}

// For each block, its vectors and the auxiliaries of a shortest circuit; None unless every block has one.
std::optional<nb::list> auxiliaries(const Prover& prover) {
  nb::list written;
  for (const auto& block : prover.blocks()) {
    if (!block.auxiliaries) return std::nullopt;
    nb::list sums;
    for (const lower::Sum sum : *block.auxiliaries) sums.append(EvidenceWriter(prover, &block).sum(sum));
    written.append(nb::make_tuple(block.numbers, sums));
  }
  return written;
}

Matrix checked(int inputs, std::vector<Form> rows, bool binary, bool rational, int64_t unit) {
  const int64_t largest = rational ? INT64_MAX : lower::Instance::largest_coordinate;
  const auto is_form = [&](const Form& row) {
    int last = -1;
    return std::all_of(row.begin(), row.end(), [&](auto term) {
      return std::exchange(last, term.first) < term.first && term.first < inputs && term.second &&
             term.second >= -largest && term.second <= largest;
    });
  };
  if (inputs < 0 || inputs + rows.size() > lower::Instance::most_vectors || unit < 1 || unit > largest ||
      (binary && (rational || unit > 1)) || !std::all_of(rows.begin(), rows.end(), is_form))
    throw nb::value_error(out_of_range);
  return {inputs, std::move(rows)};
}

void construct(Prover* place, int inputs, std::vector<Form> rows, bool binary, uint64_t seed, int hash_bits,
               double allowance, bool rational, bool free_basis, int64_t unit, double passes) {
  if (hash_bits < 1 || hash_bits > 64 || !(allowance > 0) || !(passes > 0))
    throw nb::value_error(out_of_range);
  new (place) Prover(checked(inputs, std::move(rows), binary, rational, unit), {binary, hash_bits},
                     {rational, free_basis, unit}, passes, allowance, seed);
}

void construct_directions(Directions* place, int inputs, std::vector<Form> rows, bool binary, bool rational,
                          int64_t unit) {
  new (place)
      Directions(checked(inputs, std::move(rows), binary, rational, unit), {binary}, {rational, true, unit});
}

}  // namespace

void bind_lower(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<Prover>(module, "ExcessProver")
      .def("__init__", construct, "inputs"_a, "rows"_a, "binary"_a, "seed"_a, "hash_bits"_a, "allowance"_a,
           "rational"_a = false, "free_basis"_a = false, "unit"_a = 1, "passes"_a = 1e6)
      .def("run",
           [](Prover& prover, double steps, double seconds, int enough) {
             return run_within(steps, seconds, [&](Budget& budget) { prover.run(budget, enough); });
           })
      .def("aim_past", &Prover::aim_past)
      .def("emphasise_systematic", &Prover::emphasise_systematic)
      .def("forbid_branching", &Prover::forbid_branching)
      .def("resume", &Prover::resume)
      .def_prop_ro("excess", &Prover::excess)
      .def_prop_ro("searched", &Prover::searched)
      .def_prop_ro("burden", &Prover::burden)
      .def_prop_ro("finished", &Prover::finished)
      .def_prop_ro("overflowed", &Prover::overflowed)
      .def("evidence", evidence)
      .def("auxiliaries", auxiliaries)
      .def_ro_static("largest_coefficient", &lower::Instance::largest_coordinate);
  nb::class_<Directions>(module, "Directions")
      .def("__init__", construct_directions, "inputs"_a, "rows"_a, "binary"_a, "rational"_a, "unit"_a)
      .def_prop_ro("triangles", &Directions::triangles)
      .def("blocked_within", &Directions::blocked_within);
}

}  // namespace cn122
