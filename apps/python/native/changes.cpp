// New lengths: finding them in files and in whole graphs, and applying them.
#include "core/src/read/changes.hpp"

#include <chrono>
#include <keyportal/updater.hpp>

#include "apps/python/native/waiting.hpp"
#include "core/src/graph/graph_state.hpp"

namespace keyportal::python {
namespace {

/// The changes that differ from the graph as three columns, the reader's notes, and the errors
/// that were skipped. `read` takes the options and a place for notes, and gives sorted changes.
template <typename Read>
nb::tuple differences(const Graph& graph, const ReadOptions& options, bool skip_bad, Read read) {
  struct Found {
    std::vector<std::uint32_t> us;
    std::vector<std::uint32_t> vs;
    std::vector<double> lengths;
    std::vector<std::string> notes;
    std::vector<std::string> skipped;
  };
  Found found = wait_for(nb::none(), [=](Job& /*job*/) {
    Found result;
    ReadOptions skipping = options;
    if (skip_bad)
      skipping.skip_bad = [&](const InputError& error, auto /*written*/) {
        result.skipped.emplace_back(error.what());
      };
    const Edge* old = nullptr;
    for (const Edge& change : read(skipping, result.notes)) {
      old = find_edge_after(old, graph, change.u, change.v);
      if (old->length == change.length) continue;
      result.us.push_back(change.u);
      result.vs.push_back(change.v);
      result.lengths.push_back(change.length);
    }
    return result;
  });
  return nb::make_tuple(to_numpy(std::move(found.us)), to_numpy(std::move(found.vs)),
                        to_numpy(std::move(found.lengths)), found.notes, found.skipped);
}

nb::tuple changes_in_file(const Oracle& oracle, const std::filesystem::path& path,
                          const ReadOptions& reading, bool skip_bad) {
  return differences(oracle.graph(), reading, skip_bad,
                     [=](const ReadOptions& options, std::vector<std::string>& notes) {
                       return read_changes(path, oracle.graph(), options, &notes);
                     });
}

nb::tuple changes_in_graph(const Oracle& oracle, const Graph& whole, const ReadOptions& reading,
                           bool skip_bad) {
  return differences(oracle.graph(), reading, skip_bad,
                     [=](const ReadOptions& options, const auto& /*notes*/) {
                       return read::changes_to(whole, oracle.graph(), options);
                     });
}

Result<std::uint8_t> are_edges(const Oracle& oracle, const Indexes& us, const Indexes& vs) {
  std::vector<std::uint8_t> found(std::min(us.size(), vs.size()));
  for (std::size_t i = 0; i < found.size(); ++i)
    found[i] = find_changed_edge(oracle.graph(), us.data()[i], vs.data()[i]) != nullptr ? 1 : 0;
  return to_numpy(std::move(found));
}

Result<double> lengths_of_speeds(const Oracle& oracle, const Indexes& us, const Indexes& vs,
                                 const Column<double>& speeds) {
  std::vector<double> lengths(speeds.size());
  {
    const nb::gil_scoped_release released;
    std::ranges::transform(lengths_at_speeds(oracle.graph(), edges_of(us, vs, speeds)),
                           lengths.begin(), &Edge::length);
  }
  return to_numpy(std::move(lengths));
}

Oracle rebuild_oracle(const Oracle& oracle, const Indexes& us, const Indexes& vs,
                      const Column<double>& lengths, const BuildOptions& options,
                      const nb::handle& progress) {
  return wait_for(progress, [oracle, options, changes = edges_of(us, vs, lengths)](Job& job) {
    return rebuild(oracle, changes, job.watching(options));
  });
}

/// Python may raise when a batch has just gone through. So the lengths before a batch are kept
/// until its oracle is `accepted`, and otherwise go ahead of the next batch. Calls must take turns.
class WaitingUpdater {
 public:
  WaitingUpdater(const Oracle& oracle, const BuildOptions& options, const nb::handle& progress)
      : options_(options) {
    const auto start = std::chrono::steady_clock::now();
    updater_ = wait_for(progress, [=](Job& job) {
      return std::make_shared<Updater>(oracle, job.watching(options));
    });
    // With the default method, that took longer than any batch will.
    if (oracle.info().method == Method::gu_xu && !oracle.info().eta &&
        std::chrono::steady_clock::now() - start < std::chrono::seconds(1))
      run_ = Job::run_here;
  }

  /// `latest` is the oracle that was last accepted.
  Oracle apply(const Oracle& latest, const Indexes& us, const Indexes& vs,
               const Column<double>& lengths, const nb::handle& progress) {
    std::vector<Edge> changes = edges_of(us, vs, lengths);
    const std::size_t left_over = undoing_.size();
    const Edge* old = nullptr;
    for (const Edge& change : changes) {
      old = find_edge_after(old, latest.graph(), change.u, change.v);
      if (old == nullptr) old = find_changed_edge(latest.graph(), change.u, change.v);
      if (old != nullptr) undoing_.push_back(*old);
    }
    changes.insert(changes.begin(), undoing_.begin(), undoing_.begin() + left_over);
    const auto work = [updater = updater_, options = options_, changes = std::move(changes)](
                          Job& job) { return updater->apply_with(changes, job.watching(options)); };
    try {
      return wait_for(progress, work, run_);
    } catch (const Error& /*refused_by_the_updater*/) {
      undoing_.resize(left_over);
      throw;
    }
  }

  void accepted() { undoing_ = std::vector<Edge>(); }

 private:
  BuildOptions options_;
  std::shared_ptr<Updater> updater_;
  decltype(&Job::run) run_ = Job::run;
  std::vector<Edge> undoing_;
};

}  // namespace

void bind_changes(nb::module_& module) {
  using nb::arg;
  module.def("changes_in_file", changes_in_file);
  module.def("changes_in_graph", changes_in_graph);
  module.def("refuse_forked_child", refuse_forked_child);
  module.def("lengths_at_speeds", lengths_of_speeds);
  module.def("are_edges", are_edges);
  module.def("rebuild", rebuild_oracle, arg("oracle"), arg("us"), arg("vs"), arg("lengths"),
             arg("options"), arg("progress").none());
  nb::class_<WaitingUpdater>(module, "Updater")
      .def(nb::init<const Oracle&, const BuildOptions&, const nb::handle&>(), arg("oracle"),
           arg("options"), arg("progress").none())
      .def("apply", &WaitingUpdater::apply, arg("latest"), arg("us"), arg("vs"), arg("lengths"),
           arg("progress").none())
      .def("accepted", &WaitingUpdater::accepted);
}

}  // namespace keyportal::python
