// Once the interpreter is ending, Python up to 3.13 stops any other thread that asks for the GIL by
// pthread_exit. That unwinds into a noexcept frame of ours or of nanobind's, and so into
// std::terminate. There the thread now waits for the process to end, as in later Pythons.
#include <unistd.h>

#include <exception>
#include <thread>

#include "apps/python/native/bindings.hpp"

namespace keyportal::python {
namespace {

std::thread::id exiting_thread;
std::terminate_handler earlier_handler = nullptr;

[[noreturn]] void wait_or_terminate() {
  while (std::this_thread::get_id() != exiting_thread) pause();
  earlier_handler();
  std::abort();
}

}  // namespace

void prepare_for_exit() {
  // The frames of such a thread are never cleared.
  nb::set_leak_warnings(false);
  nb::module_::import_("atexit").attr("register")(nb::cpp_function([] {
    exiting_thread = std::this_thread::get_id();
    earlier_handler = std::set_terminate(wait_or_terminate);
  }));
}

}  // namespace keyportal::python
