// A long job that pauses often, so that the time limit and Ctrl-C are never far off. It is a
// coroutine that yields the work done since its last pause.
#pragma once

#include <coroutine>
#include <utility>

#include "model/cost.hpp"

namespace lexitour {

class [[nodiscard]] Task {
 public:
  struct promise_type {  // NOLINT(readability-identifier-naming): the language fixes this name
    Work work = 0;

    Task get_return_object() { return Task(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() { return yield_value(0); }
    std::suspend_always final_suspend() noexcept { return yield_value(0); }
    std::suspend_always yield_value(Work done) noexcept {
      work = done;
      return {};
    }
    void return_void() {}
    void unhandled_exception() { throw; }
  };

  Task() = default;
  Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Task& operator=(Task&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Task() {
    if (handle_) handle_.destroy();
  }

  [[nodiscard]] bool done() const { return !handle_ || handle_.done(); }
  Work step() {
    handle_.resume();
    return handle_.promise().work;
  }
  // Returns the work done, which is less than the budget only if the task is done.
  Work advance(Work budget) {
    Work work = 0;
    while (work < budget && !done()) work += step();
    return work;
  }

 private:
  using Handle = std::coroutine_handle<promise_type>;
  explicit Task(Handle handle) : handle_(handle) {}

  Handle handle_;
};

}  // namespace lexitour
