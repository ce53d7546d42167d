#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "binding/binding.hpp"
#include "upper/basis_search.hpp"
#include "upper/circuit_search.hpp"
#include "upper/scale_search.hpp"
#include "upper/simple_scale.hpp"

namespace nb = nanobind;

// In Python, a scaled wire is the pair (slot, residue).
template <>
struct nb::detail::type_caster<cn122::ScaledWire> {
  using Pair = std::pair<int, uint64_t>;
  NB_TYPE_CASTER(cn122::ScaledWire, const_name("tuple[int, int]"))

  bool from_python(handle source, uint8_t flags, cleanup_list* cleanup) noexcept {
    make_caster<Pair> caster;
    if (!caster.from_python(source, flags, cleanup)) return false;
    const Pair pair = caster.operator Pair();
    value = {pair.first, cn122::Residue{pair.second % cn122::Residue::prime}};
    return true;
  }

  static handle from_cpp(cn122::ScaledWire wire, rv_policy policy, cleanup_list* cleanup) noexcept {
    return make_caster<Pair>::from_cpp(Pair{wire.node, wire.weight.value}, policy, cleanup);
  }
};

namespace cn122 {
namespace {

template <class Search>
double run_to_the_end(Search& search, double steps, double seconds) {
  return run_within(steps, seconds, [&](Budget& budget) { search.run(budget); });
}

template <class Index>
void bind_ring(nb::module_& module, const char* program_name, const char* search_name,
               const char* basis_name) {
  using Term = typename Index::Term;
  using Gates = BasicProgram<Term>;
  using Search = BasicCircuitSearch<Index>;

  nb::class_<Gates>(module, program_name)
      .def(nb::init<int, std::vector<std::array<Term, 2>>, std::vector<Term>>())
      .def_ro("inputs", &Gates::inputs)
      .def_ro("gates", &Gates::gates)
      .def_ro("outputs", &Gates::outputs);

  nb::class_<Search>(module, search_name)
      .def(
          "__init__",
          [](Search* self, int inputs, std::vector<Form> rows, bool binary, uint64_t seed,
             std::optional<Gates> start, bool free) {
            new (self) Search(Matrix{inputs, std::move(rows)}, binary, seed, std::move(start), free);
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg("free") = false)
      .def("run",
           [](Search& self, double steps, double seconds, int stop_at) {
             return run_within(steps, seconds, [&](Budget& budget) { self.run(budget, stop_at); });
           })
      .def("adopt", &Search::adopt)
      .def_prop_ro("cost", &Search::cost)
      .def_prop_ro("runs", &Search::runs)
      .def_prop_ro("moves", &Search::moves)
      .def("best", &Search::best);

  using Bases = BasisSearch<Index>;
  nb::class_<Bases>(module, basis_name)
      .def("__init__",
           [](Bases* self, const Gates& core, std::vector<Form> basis, bool binary, bool rational,
              uint64_t seed) {
             new (self) Bases(core, Matrix{core.inputs, std::move(basis)}, binary, rational, seed);
           })
      .def("run", &run_to_the_end<Bases>)
      .def("best", &Bases::best);
}

}  // namespace

void bind_upper(nb::module_& module) {
  bind_ring<DirectionIndex>(module, "Program", "CircuitSearch", "BasisSearch");
  bind_ring<PointIndex>(module, "ScaledProgram", "ScaledCircuitSearch", "ScaledBasisSearch");
  module.def("with_weights", &with_weights);
  module.def("in_simple_scale", &in_simple_scale);
  nb::class_<ScaleSearch>(module, "ScaleSearch")
      .def(nb::init<std::vector<ScaledProgram>, bool, uint64_t>())
      .def(nb::init<std::vector<ScaledProgram>, bool, uint64_t, ScaleSearch::Sides>())
      .def("run", &run_to_the_end<ScaleSearch>)
      .def("best", &ScaleSearch::best);
  module.attr("PRIME") = Residue::prime;
}

}  // namespace cn122
