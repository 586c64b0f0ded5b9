#include "engine/runtime/fiber.hpp"

#include <boost/context/continuation.hpp>
#include <cassert>
#include <exception>
#include <utility>

#include "engine/runtime/errors.hpp"
#include "engine/runtime/pages.hpp"
#include "engine/runtime/sanitizers.hpp"

namespace sumforge::engine {
namespace {

namespace context = boost::context;

// Boost's allocator of stacks, for one that is owned elsewhere.
struct BorrowedStack {
  context::stack_context allocate() const {
    return {.size = bytes.size(), .sp = bytes.data() + bytes.size()};
  }
  void deallocate(context::stack_context& /*stack*/) const {}

  std::span<std::byte> bytes;
};

}  // namespace

// This is built on boost::context::continuation and not on boost::context::fiber. In Boost 1.88 to
// 1.91, the latter saves a thread's exception state before a switch and writes it back to the same
// thread afterwards, even if the fiber has moved to another by then.
// That wipes out any exception that the first thread is handling.
struct Fiber::State {
  struct Unwind {};

  explicit State(std::function<void()> function) : body(std::move(function)) {}

  context::continuation run(context::continuation from) {
    switches.after_entering();
    outside = std::move(from);
    try {
      body();
    } catch (...) {
      failure = current_failure();
    }
    switches.before_leaving(true);
    return std::move(outside);
  }

  void enter() {
    State* const outer = std::exchange(running, this);
    switches.before_entering();
    inside = std::exchange(has_started, true)
                 ? inside.resume()
                 : context::callcc(
                       std::allocator_arg, BorrowedStack{stack.bytes()},
                       [this](context::continuation&& from) { return run(std::move(from)); });
    switches.after_leaving();
    running = outer;
  }

  void leave() {
    switches.before_leaving(false);
    outside = outside.resume();
    switches.after_entering();
    if (unwinding) throw Unwind{};
  }

  // NOLINTNEXTLINE(*-avoid-non-const-global-variables): how a poll finds the fiber that it is on
  static inline thread_local State* running = nullptr;

  std::function<void()> body;
  Pages stack{stack_bytes, Pages::Use::stack};
  sanitizers::StackSwitches switches{stack.bytes()};
  /// Where each side goes on. `inside` is empty before the body starts and after it ends.
  context::continuation inside;
  context::continuation outside;
  bool has_started = false;
  bool unwinding = false;
  std::exception_ptr failure;
};

Fiber::Fiber(std::function<void()> body) : state_(std::make_unique<State>(std::move(body))) {}

Fiber::~Fiber() {
  state_->unwinding = true;
  if (state_->inside) state_->enter();
}

void Fiber::resume() {
  assert(state_->inside || !state_->has_started);
  state_->enter();
  if (state_->failure) std::rethrow_exception(state_->failure);
}

// Neither is inlined, since a compiler may keep the address of a thread's variable across a call,
// after which a fiber can be on another thread.
[[gnu::noinline]] bool Fiber::is_running() { return State::running != nullptr; }
[[gnu::noinline]] void Fiber::yield() { State::running->leave(); }

}  // namespace sumforge::engine
