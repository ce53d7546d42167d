#include "tensor/flip_walk.hpp"

#include <bit>

#include "common/scan.hpp"

namespace cn122 {

FlipWalk::FlipWalk(const std::array<Matrix, 3>& maps, int goal, Coefficients coefficients, uint64_t seed)
    : binary_(coefficients.binary),
      largest_(coefficients.largest),
      goal_(goal),
      lowest_(std::ssize(maps[0].rows)),
      rank_(0),
      random_(seed) {
  const int slots = lowest_ + spare_products;
  for (int k = 0; k < 3; ++k) {
    const int entries = maps[k].inputs, stride = (entries + 15) / 16 * 16;  // whole vector registers
    Forms& forms = forms_[k] = {entries, stride, std::vector<int8_t>(stride * slots), {}, {}};
    forms.hashes.resize(slots);
    forms.keys.resize(slots + scan_block);
    std::vector<uint64_t> weights(entries);
    for (uint64_t& weight : weights) weight = random_.next();
    for (int product = 0; product < lowest_; ++product) {
      uint64_t& hash = forms.hashes[product];
      for (auto [entry, value] : maps[k].rows[product]) {
        forms.row(product)[entry] = static_cast<int8_t>(value);
        hash = binary_ ? hash ^ weights[entry] : hash + weights[entry] * value;
      }
    }
  }
  for (; rank_ < lowest_; ++rank_)
    for (int k = 0; k < 3; ++k) find_twins(k, rank_);
  for (size_t at = 0; at < twinned_.size() && excess() > 0;) {
    const auto [factor, one, other] = twinned_[at].unpacked();
    at = merge(factor, one, other) ? 0 : at + 1;
  }
}

std::array<Matrix, 3> FlipWalk::maps() const {
  std::array<Matrix, 3> result;
  for (int k = 0; k < 3; ++k) {
    const Forms& forms = forms_[k];
    result[k] = {forms.entries, std::vector<Form>(rank_)};
    for (int product = 0; product < rank_; ++product)
      for (int entry = 0; entry < forms.entries; ++entry)
        if (const int value = forms.values[product * forms.stride + entry])
          result[k].rows[product].emplace_back(entry, value);
  }
  return result;
}

int FlipWalk::relative_sign(int factor, int one, int other) const {
  const uint64_t a = forms_[factor].hashes[one], b = forms_[factor].hashes[other];
  return a == b ? 1 : a + b == 0 ? -1 : 0;
}

bool FlipWalk::can_add(int factor, int to, int from, int sign) {
  const int relative = relative_sign(factor, to, from);
  if (binary_) return relative == 0;
  Forms& forms = forms_[factor];
  return relative != -sign && peak_of_sum(forms.row(to), forms.row(from), forms.stride, sign) <= largest_;
}

void FlipWalk::add(int factor, int to, int from, int sign) {
  forget_twins(place(factor, to), place(factor, to));
  add_form(factor, to, from, sign);
}

void FlipWalk::add_form(int factor, int to, int from, int sign) {
  Forms& forms = forms_[factor];
  add_coefficients(forms.row(to), forms.row(from), forms.stride, sign, binary_);
  uint64_t& hash = forms.hashes[to];
  hash = binary_ ? hash ^ forms.hashes[from] : hash + forms.hashes[from] * sign;
  find_twins(factor, to);
}

// Two forms at once and without a branch, as this is the longest loop of a flip.
void FlipWalk::forget_twins(Place one, Place other) {
  size_t kept = 0;
  for (const Twins twins : twinned_) {
    twinned_[kept] = twins;
    kept += (twins.one != one) & (twins.other != one) & (twins.one != other) & (twins.other != other);
  }
  twinned_.resize(kept);
}

void FlipWalk::find_twins(int factor, int product) {
  Forms& forms = forms_[factor];
  const uint64_t hash = forms.hashes[product];
  const auto key = static_cast<uint32_t>(std::min(hash, -hash));
  forms.keys[product] = ~key;
  for (int block = 0; block < rank_; block += scan_block) {
    for (uint32_t rest = matches(&forms.keys[block], key); rest; rest &= rest - 1) {
      const int other = block + std::countr_zero(rest);
      if (other < rank_ && relative_sign(factor, product, other))
        twinned_.push_back({place(factor, product), place(factor, other)});
    }
  }
  forms.keys[product] = key;
}

bool FlipWalk::flip() {
  if (stuck()) return false;
  auto [shared, first, second] = random_.pick(twinned_).unpacked();
  const uint64_t bits = random_.next();
  if (bits & 1) std::swap(first, second);
  const int grows = (shared + (bits & 2 ? 1 : 2)) % 3, sign = bits & 4 ? 1 : -1;
  if (!make_flip(shared, grows, first, second, sign) && !make_flip(shared, grows, first, second, -sign))
    return false;
  // Only a pair that has just come to share a form can now share two, and those are listed last.
  for (size_t at = twinned_.size(); at-- > 0 && excess() > 0;) {
    const auto [factor, one, other] = twinned_[at].unpacked();
    if ((one != first && one != second) || merge(factor, one, other)) break;
  }
  return true;
}

bool FlipWalk::make_flip(int shared, int grows, int first, int second, int sign) {
  const int shrinks = 3 - shared - grows, return_sign = -sign * relative_sign(shared, first, second);
  if (!can_add(grows, first, second, sign) || !can_add(shrinks, second, first, return_sign)) return false;
  forget_twins(place(grows, first), place(shrinks, second));
  add_form(grows, first, second, sign);
  add_form(shrinks, second, first, return_sign);
  return true;
}

bool FlipWalk::merge(int shared, int one, int other) {
  for (int also : {(shared + 1) % 3, (shared + 2) % 3}) {
    const int differing = 3 - shared - also;
    const int sign = relative_sign(also, one, other) * relative_sign(shared, one, other);
    if (sign == 0 || !can_add(differing, one, other, sign)) continue;
    add(differing, one, other, sign);
    drop(other);
    return true;
  }
  return false;
}

void FlipWalk::drop(int product) {
  const int last = --rank_;
  lowest_ = std::min(lowest_, rank_);
  for (int k = 0; k < 3; ++k) {
    Forms& forms = forms_[k];
    forget_twins(place(k, product), place(k, last));
    if (product == last) continue;
    std::copy_n(forms.row(last), forms.stride, forms.row(product));
    forms.hashes[product] = forms.hashes[last];
    find_twins(k, product);
  }
}

// a.b.c = (a - a').b.c + a'.b.c, and the second of those is then flipped with the product that a' is from.
bool FlipWalk::plus() {
  const int factor = random_.below(3), product = random_.below(rank_), other = random_.below(rank_);
  const int sign = random_.sign(), grows = (factor + 1 + random_.below(2)) % 3;
  if (climb() == spare_products || relative_sign(factor, product, other) ||
      !can_add(factor, product, other, -sign))
    return false;
  const int turn = random_.sign();
  if (!can_add(grows, product, other, turn) || !can_add(3 - factor - grows, other, product, -turn * sign))
    return false;
  const int fresh = rank_++;
  for (int k = 0; k < 3; ++k) {
    std::fill_n(forms_[k].row(fresh), forms_[k].stride, 0);
    forms_[k].hashes[fresh] = 0;
    add(k, fresh, k == factor ? other : product, k == factor ? sign : 1);
  }
  add(factor, product, other, -sign);
  return make_flip(factor, grows, fresh, other, turn);
}

}  // namespace cn122
