// Writes a build's tasks in the Chrome trace format: one complete event each, in microseconds.
// The events are streamed, since a JSON tree of them would take a kilobyte a task.
#include <fmt/core.h>

#include <keyportal/build.hpp>
#include <set>
#include <string>

#include "core/src/file/atomic_file.hpp"

namespace keyportal {
namespace {

std::string escaped(std::string_view text) {
  std::string out;
  for (const char letter : text) {
    const bool plain = static_cast<unsigned char>(letter) >= ' ' && letter != '"' && letter != '\\';
    out += plain ? std::string(1, letter) : fmt::format("\\u{:04x}", static_cast<int>(letter));
  }
  return out;
}

void append_thread_names(std::string& out, const BuildReport& report) {
  out += R"({"name":"process_name","ph":"M","pid":1,"tid":0,"args":{"name":"keyportal build"}})";
  std::set<unsigned> threads;
  for (const TaskRecord& task : report.tasks) threads.insert(task.thread);
  for (const unsigned thread : threads) {
    out += ",\n";
    out += fmt::format(
        R"({{"name":"thread_name","ph":"M","pid":1,"tid":{0},"args":{{"name":"thread {0}"}}}})",
        thread);
  }
}

void append_task(std::string& out, const TaskRecord& task, std::size_t id) {
  out += ",\n";
  out += fmt::format(R"({{"name":"{0}","cat":"{0}","ph":"X","pid":1,"tid":{1},)",
                     escaped(task.stage), task.thread);
  out += fmt::format(R"("ts":{:.3f},"dur":{:.3f},"args":{{"id":{},"stage":"{}",)", task.start * 1e6,
                     (task.end - task.start) * 1e6, id, escaped(task.stage));
  out += fmt::format(R"("scale":{},"cluster":{},"level":{},"dependencies":[)", task.scale,
                     task.cluster, task.level);
  for (std::size_t i = 0; i < task.dependencies.size(); ++i) {
    out += fmt::format("{}{}", i == 0 ? "" : ",", task.dependencies[i]);
  }
  out += "]}}";
}

}  // namespace

void write_trace(const BuildReport& report, const std::filesystem::path& path) {
  constexpr std::size_t piece_bytes = 1 << 20;
  file::AtomicFile file(path);
  std::string out = "{\"displayTimeUnit\":\"ms\",\"traceEvents\":[\n";
  append_thread_names(out, report);
  for (std::size_t id = 0; id < report.tasks.size(); ++id) {
    append_task(out, report.tasks[id], id);
    if (out.size() < piece_bytes) continue;
    file.write(out);
    out.clear();
  }
  out +=
      fmt::format("\n],\"otherData\":{{\"seconds\":{:.6f},\"outside_tasks_seconds\":{:.6f}}}}}\n",
                  report.whole.seconds, report.whole.outside_tasks_seconds);
  file.write(out);
  file.commit();
}

}  // namespace keyportal
