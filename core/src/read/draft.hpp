// A graph while its file is being read: what every format's reader fills in.
#pragma once

#include <keyportal/graph.hpp>
#include <keyportal/read.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/id_table.hpp"
#include "core/src/read/text/input.hpp"

namespace keyportal::read {

/// Numbers the ids of a file in the order that they appear. They stay integers until one is not.
class IdCollector {
 public:
  [[nodiscard]] std::uint32_t size() const;
  std::uint32_t add(std::int64_t id) { return numbers_.insert(id); }
  std::uint32_t add(std::string_view id);

  struct Result {
    VertexIds ids;
    /// The final index of each id that was added.
    std::vector<std::uint32_t> index_of;
  };
  /// Integers are put in ascending order, so that the order of the rows does not matter.
  Result finish() &&;

 private:
  IdTable<std::int64_t> numbers_;
  IdTable<std::string> names_;
};

class Draft {
 public:
  /// With `keep_lines`, the draft can tell afterwards where an edge stood.
  Draft(Input text, std::filesystem::path file, const ReadOptions& chosen, bool keep_lines);

  Input input;
  const std::filesystem::path path;
  const ReadOptions& options;
  GraphParts parts;
  /// The file gives no lengths, so all are 1.
  bool lengths_assumed = false;
  /// What the cells of a terrain lie on.
  Surface surface = Surface::plane;
  /// The format that the file was read in.
  Format format = Format::automatic;

  [[nodiscard]] std::uint64_t max_vertices() const;
  /// These read a header's claim, and refuse one above the limits.
  [[nodiscard]] std::uint32_t vertex_count(std::string_view word) const;
  [[nodiscard]] std::uint64_t edge_count(std::string_view word) const;
  /// Refuses a graph that has grown to more vertices than the limit.
  void check_vertex_count(std::uint64_t count) const;
  /// The index of `id` among `count` ids from `first`. Refuses any other.
  [[nodiscard]] std::uint32_t index_in_range(std::int64_t id, std::int64_t first,
                                             std::uint64_t count) const;

  /// Whether the next edge must have a length. A file gives all or none, as its first edge shows.
  bool takes_length(bool given);
  /// Makes room for the edges that a header claims, as far as the size of the file bears them out.
  void expect_edges(std::uint64_t claimed);
  void add_edge(std::uint32_t u, std::uint32_t v, double length) {
    if (parts.edges.size() >= options.limits.max_edges) fail_too_many_edges();
    parts.edges.emplace_back() = {u, v, length};
    if (keep_lines_) mentions_.push_back({u, v, input.line()});
  }
  auto edge_sink() {
    return [this](std::uint32_t u, std::uint32_t v, double length) { add_edge(u, v, length); };
  }
  /// For edges whose ends were numbered by `collector`. Returns the vertex of each such number.
  std::vector<std::uint32_t> take_ids(IdCollector collector);
  /// Sets the ids to `count` integers from `first`, for edges whose ends are those integers.
  void take_range(std::uint32_t count, std::uint32_t first);

  /// Without a report. Each edge keeps the line where it first stood.
  void merge_repeated_edges();

  /// Gives the last `edges` edges the line of a WKT geometry. Any other text is counted for a note.
  void add_curve(std::string_view geometry, std::size_t edges);
  std::uint64_t unread_geometries = 0;

  /// Of an edge in `parts`, in a draft that keeps lines.
  [[nodiscard]] std::uint64_t line_of(const Edge& edge) const {
    return mentions_[&edge - parts.edges.data()].line;
  }
  /// The first line that joins these vertices, or 0.
  [[nodiscard]] std::uint64_t line_of(std::uint32_t u, std::uint32_t v) const;

  template <class... Arguments>
  void note(fmt::format_string<Arguments...> sentence, Arguments&&... arguments) {
    parts.notes.push_back(fmt::format(sentence, std::forward<Arguments>(arguments)...));
  }

 private:
  struct Mention {
    std::uint32_t u;
    std::uint32_t v;
    std::uint64_t line;
  };

  [[noreturn, gnu::noinline]] void fail_too_many_edges() const;
  template <class Map>
  void renumber(const Map& new_index);

  bool keep_lines_;
  std::vector<Mention> mentions_;
};

/// Reads the file in whatever format it has, without merging edges and without a coordinates file.
/// `fallback` is the format of input that shows none and has no telling name.
Draft read_draft(const std::filesystem::path& path, const ReadOptions& options, bool keep_lines,
                 Format fallback);

}  // namespace keyportal::read
