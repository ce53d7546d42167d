// Recursive searches that can stop at any `co_await` and go on later, as C++20 coroutines.
#pragma once

#include <coroutine>
#include <optional>
#include <utility>

namespace cn122::lower {

// `co_await Pause{}` lets a long loop be stopped too.
using Pause = std::suspend_always;

// Every call and return goes back through `advance`, so the machine's stack never grows.
template <class Result>
class [[nodiscard]] Task {
 public:
  struct promise_type {
    std::optional<Result> result;
    std::coroutine_handle<> caller, innermost;
    std::coroutine_handle<>* running = &innermost;  // the outermost task's `innermost`

    Task get_return_object() {
      const auto handle = std::coroutine_handle<promise_type>::from_promise(*this);
      innermost = handle;
      return Task(handle);
    }
    Pause initial_suspend() noexcept { return {}; }
    Pause final_suspend() noexcept {
      *running = caller;
      return {};
    }
    void return_value(Result value) { result = std::move(value); }
    void unhandled_exception() {
      *running = nullptr;
      throw;
    }
  };

  Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Task& operator=(Task&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Task() {
    if (handle_) handle_.destroy();
  }

  // For the outermost task.
  bool done() const { return !handle_.promise().innermost; }
  void advance() { std::coroutine_handle<>(handle_.promise().innermost).resume(); }

  bool await_ready() const { return false; }
  template <class Promise>
  void await_suspend(std::coroutine_handle<Promise> caller) {
    promise_type& promise = handle_.promise();
    promise.caller = caller;
    promise.running = caller.promise().running;
    *promise.running = handle_;
  }
  Result await_resume() { return std::move(*handle_.promise().result); }

 private:
  explicit Task(std::coroutine_handle<promise_type> handle) : handle_(handle) {}

  std::coroutine_handle<promise_type> handle_;
};

}  // namespace cn122::lower
