#include "binding/binding.hpp"

namespace cn122 {
void bind_depth(nanobind::module_& module);
void bind_lower(nanobind::module_& module);
void bind_orbit(nanobind::module_& module);
void bind_tensor(nanobind::module_& module);
void bind_upper(nanobind::module_& module);
}

NB_MODULE(_native, module) {
  module.doc() = "The hot loops of cn122-prove";
  cn122::bind_lower(module);
  cn122::bind_upper(module);
  cn122::bind_depth(module);
  cn122::bind_tensor(module);
  cn122::bind_orbit(module);
}
