// The lists that go with queries: pairs and ids.
#include <keyportal/errors.hpp>
#include <keyportal/read.hpp>
#include <utility>

#include "core/src/read/skipping.hpp"
#include "core/src/read/table/table.hpp"

namespace keyportal {
namespace {

using read::Column;
using read::Input;
using read::Table;

Vertex vertex_in(const Table& table, std::size_t column, const Input& input, const VertexIds& ids,
                 const ReadOptions& options) {
  const std::string_view id = options.skip_bad ? table.field(column) : table.id(column);
  return read::known_vertex(ids, id, input, input.line(), options);
}

/// The 9th DIMACS Challenge's queries: "p aux sp p2p 2" and lines "q 1 3", or "p aux sp ss 1" and
/// lines "s 1". Returns false for any other file, of which it has then taken nothing.
bool read_dimacs_queries(Input& input, const VertexIds& ids, const ReadOptions& options,
                         std::string_view tag,
                         std::initializer_list<std::vector<Vertex>*> columns) {
  std::optional<std::string_view> line;
  input.remember();
  do {
    line = input.next_filled_line('\n');
  } while (line && read::Words(*line).peek() == "c" && !ids.find("c"));
  const bool found = line && line->starts_with("p aux sp ");
  input.stop_remembering();
  if (!found) {
    input.replay();
    return false;
  }
  const std::uint64_t declared =
      input.count(read::Words(*line).all().back(), "the number of queries", UINT64_MAX);
  while ((line = input.next_filled_line('\n'))) {
    read::Words words(*line);
    const std::string_view first = words.next();
    if (first == "c") continue;
    if (first != tag)
      input.fail("expected a line that begins with \"{}\", not {}", tag, read::shown(*line));
    for (std::vector<Vertex>* column : columns)
      column->push_back(read::known_vertex(ids, words.next(), input, input.line(), options));
  }
  const std::size_t count = (*columns.begin())->size();
  if (count < declared) input.fail_cut_short(count, declared, "queries");
  return true;
}

}  // namespace

void stream_pairs(const std::filesystem::path& path, const VertexIds& ids,
                  const std::function<void(const Pairs&)>& consume, const ReadOptions& options) {
  Input input(path, options);
  Pairs batch;
  if (read_dimacs_queries(input, ids, options, "q", {&batch.sources, &batch.targets}))
    return consume(batch);
  Table table(input, {.columns = {Column::source, Column::target},
                      .required = 2,
                      .chosen = options.columns,
                      .known_ids = &ids});
  const auto hand_over = [&] {
    const Pairs full = std::exchange(batch, {});
    if (!full.sources.empty()) consume(full);
  };
  input.before_waiting(hand_over);
  bool empty = true;
  try {
    for (; table.next(); empty = false) {
      const Vertex source = vertex_in(table, 0, input, ids, options);
      batch.targets.push_back(vertex_in(table, 1, input, ids, options));
      batch.sources.push_back(source);
    }
  } catch (const InputError&) {
    hand_over();
    throw;
  }
  hand_over();
  if (empty && path != "-") input.fail_at(0, "the file is empty: it holds no pairs");
}

Pairs read_pairs(const std::filesystem::path& path, const VertexIds& ids,
                 const ReadOptions& options) {
  Pairs all;
  const auto append = [&](const Pairs& batch) {
    all.sources.insert(all.sources.end(), batch.sources.begin(), batch.sources.end());
    all.targets.insert(all.targets.end(), batch.targets.begin(), batch.targets.end());
  };
  stream_pairs(path, ids, append, options);
  return all;
}

std::vector<Vertex> read_ids(const std::filesystem::path& path, const VertexIds& ids,
                             const ReadOptions& options) {
  Input input(path, options);
  std::vector<Vertex> vertices;
  if (read_dimacs_queries(input, ids, options, "s", {&vertices})) return vertices;
  Table table(input, {.columns = {Column::id},
                      .required = 1,
                      .chosen = options.columns,
                      .known_ids = &ids,
                      .remedy = "write one id a line, or choose the column with --columns"});
  while (table.next()) vertices.push_back(vertex_in(table, 0, input, ids, options));
  if (vertices.empty()) input.fail_at(0, "the file is empty: it holds no ids");
  return vertices;
}

}  // namespace keyportal
