#include "binding/binding.hpp"

NB_MODULE(_native, module) {
  module.doc() = "The hot loops of cn122-prove";
}
