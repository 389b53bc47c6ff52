// Groups of options that several commands share.
#pragma once

#include <initializer_list>
#include <keyportal/oracle.hpp>
#include <keyportal/read.hpp>

#include "apps/cli/commands.hpp"

namespace keyportal::cli {

using Options = std::vector<Option>;

Options join(std::initializer_list<Options> groups);

/// `parse` throws UsageError for a name that is none of the choices.
template <typename Choice>
Option choice_option(std::string names, Choice& target, Choice (*parse)(std::string_view),
                     std::string help) {
  return custom_option(
      std::move(names), "NAME", [&target, parse](const std::string& text) { target = parse(text); },
      std::move(help));
}

/// The saved oracle that a command reads.
struct OracleFile {
  std::string path;
  bool skip_checksums = false;

  Options options();
  /// 0 threads are what the process may use.
  [[nodiscard]] Oracle open(unsigned threads = 0) const;
};

/// How any text file is read.
Options list_options(ReadOptions& reading);
/// Those, and how a graph is read.
Options graph_options(ReadOptions& reading);

Option threads_option(unsigned& threads);
Option metres_option(bool& metres);
Option json_option(bool& json);
/// Bytes, or a number with K, M, G or T for powers of 1024.
Option size_option(std::string names, std::uint64_t& bytes, std::string help);

/// Throws UsageError now for an output that could not be written after the work, or that is one
/// of the inputs.
void check_output(const std::string& path, std::initializer_list<std::string> inputs = {});

}  // namespace keyportal::cli
