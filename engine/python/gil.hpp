// Giving up and taking the GIL, in a way that a daemon thread survives the interpreter's exit.
//
// Before 3.14, Python ends a thread that asks for the GIL during its exit by unwinding the stack.
// That aborts the process at the first noexcept frame or catch-all. Such a thread is put to sleep
// for good instead, as later versions do themselves.
#pragma once

#include <nanobind/nanobind.h>
#include <unistd.h>

namespace sumforge::python {

/// Returns `enter()`, a call of Python's C interface that may ask for the GIL.
template <class Enter>
auto enter_python(Enter enter) {
  struct SleepIfUnwound {
    ~SleepIfUnwound() {
      while (!returned) pause();
    }
    bool returned = false;
  } guard;
  const auto result = enter();
  guard.returned = true;
  return result;
}

class GilReleased {
 public:
  GilReleased() = default;
  GilReleased(const GilReleased&) = delete;
  GilReleased& operator=(const GilReleased&) = delete;
  ~GilReleased() {
    enter_python([this] {
      PyEval_RestoreThread(thread_);
      return true;
    });
  }

 private:
  PyThreadState* thread_ = PyEval_SaveThread();
};

class GilHeld {
 public:
  GilHeld() {
    // Late in the exit, Python no longer knows the thread, and would fail to set it up anew. The
    // thread that runs the exit, and with it the last destructors, is known to the end.
    while (Py_IsInitialized() == 0 && PyGILState_GetThisThreadState() == nullptr) pause();
    before_ = enter_python(PyGILState_Ensure);
  }
  GilHeld(const GilHeld&) = delete;
  GilHeld& operator=(const GilHeld&) = delete;
  ~GilHeld() { PyGILState_Release(before_); }

 private:
  PyGILState_STATE before_;
};

/// Python code hands the GIL to other threads from time to time, and asks for it again.
template <class... Args>
void call_method(nanobind::handle object, const char* name, const Args&... args) {
  const nanobind::object method = object.attr(name);
  const nanobind::tuple arguments = nanobind::make_tuple(args...);
  const auto result = nanobind::steal(
      enter_python([&] { return PyObject_Call(method.ptr(), arguments.ptr(), nullptr); }));
  if (!result) throw nanobind::python_error();
}

}  // namespace sumforge::python
