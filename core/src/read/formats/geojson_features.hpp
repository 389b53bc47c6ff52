// The features of a GeoJSON file (RFC 7946). Each is handed over as soon as it is parsed, so the
// whole document is never held as JSON.
#pragma once

#include <nlohmann/json.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/text/input.hpp"

namespace keyportal::read {

using Json = nlohmann::json;

/// Null where there is none.
const Json& member(const Json& object, const char* key);

/// A value as a table would have it.
std::string field_of(const Json& value);

class Features {
 public:
  explicit Features(Input& input) : input_(input) {}

  /// Calls take(feature) with the input at its line. A bare geometry comes as a feature. Returns
  /// the name of the file's coordinate system, or nothing.
  std::string read(const std::function<void(const Json& feature)>& take);

  /// These refuse the current feature. A height that is not given is NaN.
  [[nodiscard]] Point position(const Json& numbers) const;
  [[nodiscard]] std::string property(const Json& properties, const std::string& name) const;

  template <class... Arguments>
  [[noreturn]] void fail(fmt::format_string<Arguments...> cause, Arguments&&... arguments) const {
    input_.fail("feature {}: {}", count_,
                fmt::format(cause, std::forward<Arguments>(arguments)...));
  }

 private:
  Json parse(const std::string& text, const std::function<void(const Json&)>& take);

  Input& input_;
  std::uint64_t count_ = 0;
};

std::vector<std::string> names_of(const Json& properties);

}  // namespace keyportal::read
