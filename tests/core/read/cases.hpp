// Tables of small files and what must come of reading them.
#pragma once

#include <algorithm>
#include <bit>
#include <functional>
#include <keyportal/read.hpp>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {

struct Case {
  std::string name;
  std::string content;
  /// The whole result; or, for a refusal, "!line: " and then a part of the cause.
  std::string expected;
  ReadOptions options{};
};

/// Such as "1-2:5 2-3:0.25", with lengths to six digits.
std::string edge_text(std::span<const Edge> edges, const VertexIds& ids);

using Reader = std::function<std::string(const std::filesystem::path&, const ReadOptions&)>;

void check_cases(const std::vector<Case>& cases, const Reader& reader);
/// The result is the graph's edge_text.
void check_graphs(const std::vector<Case>& cases);

Graph graph_from(const std::string& name, std::string_view content,
                 const ReadOptions& options = {});
bool has_note(const Graph& graph, std::string_view part);

template <class Number>
std::string binary(std::initializer_list<Number> numbers, std::endian order) {
  std::string all;
  for (const Number& number : numbers) {
    std::string bytes(reinterpret_cast<const char*>(&number), sizeof number);
    if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
    all += bytes;
  }
  return all;
}

}  // namespace keyportal::testing
