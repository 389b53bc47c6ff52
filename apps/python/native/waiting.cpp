// The working thread never touches a Python object, so it may outlive the call.
#include "apps/python/native/waiting.hpp"

#include <chrono>
#include <future>
#include <thread>

namespace keyportal::python {
namespace {

constexpr std::chrono::milliseconds between_looks{50};
constexpr std::chrono::milliseconds time_to_unwind{500};

bool finishes_within(const std::future<void>& work, std::chrono::milliseconds time) {
  const nb::gil_scoped_release released;
  return work.wait_for(time) == std::future_status::ready;
}

}  // namespace

void Job::report(std::string_view stage, double fraction) {
  const std::scoped_lock lock(mutex_);
  unshown_.emplace(stage, fraction);
}

BuildOptions Job::watching(BuildOptions options) {
  options.stop = stop();
  options.progress = [this](const Progress& now) { report(now.stage, now.fraction); };
  return options;
}

std::function<void(double)> Job::reporter(std::string_view stage) {
  return [this, stage](double fraction) { report(stage, fraction); };
}

void Job::show(const nb::handle& progress) {
  std::unique_lock lock(mutex_);
  const auto latest = std::exchange(unshown_, std::nullopt);
  lock.unlock();
  if (!latest || progress.is_none()) return;
  // A thread that Python ends at exit must unwind no further than this; see exiting.cpp.
  const auto call = [&]() noexcept {
    return PyObject_CallFunction(progress.ptr(), "sd", latest->first.c_str(), latest->second);
  };
  if (!nb::steal(call()).is_valid()) throw nb::python_error();
}

void Job::run(const nb::handle& progress, std::function<void(Job&)> work) {
  const auto job = std::make_shared<Job>();
  std::packaged_task<void()> task([job, work = std::move(work)] { work(*job); });
  std::future<void> finished = task.get_future();
  std::thread(std::move(task)).detach();
  try {
    for (bool done = false; !done; job->show(progress)) {
      done = finishes_within(finished, between_looks);
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
    }
  } catch (...) {
    job->stop_.request_stop();
    finishes_within(finished, time_to_unwind);
    throw;
  }
  finished.get();
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the same type as `run`
void Job::run_here(const nb::handle& progress, std::function<void(Job&)> work) {
  Job job;
  {
    const nb::gil_scoped_release released;
    work(job);
  }
  job.show(progress);
}

}  // namespace keyportal::python
