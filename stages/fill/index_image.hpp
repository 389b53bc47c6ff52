// The memory of an index, from when it is laid out until it becomes an oracle.
#pragma once

#include <span>

#include "core/src/oracle_state.hpp"
#include "stages/support/allocation.hpp"

namespace keyportal::stages {

class IndexImage {
 public:
  /// `advice` is for the error if it does not fit.
  IndexImage(
      std::size_t bytes, Executor& executor,
      std::string_view advice = "a larger epsilon, the method thorup, or a higher memory limit")
      : charge_(executor.memory(), bytes, "the oracle", advice),
        pages_(file::Pages::anonymous(bytes)) {
    touch_pages(section(), executor);
  }

  /// Zeroed at first.
  [[nodiscard]] std::span<std::byte> section() const { return pages_.bytes(); }

  /// Appends zeros, once at most. The section may move.
  void grow_to(std::size_t bytes, Executor& executor) {
    growth_ = {executor.memory(), bytes - section().size(), "the oracle"};
    pages_.grow_to(bytes);
  }

  /// They are no longer charged.
  [[nodiscard]] file::Pages pages() && {
    charge_ = {};
    growth_ = {};
    return std::move(pages_);
  }

  /// `encoded` is the source section.
  [[nodiscard]] Oracle freeze(file::Source source, Buffer<std::byte> encoded) && {
    return OracleAccess::just_built(std::move(source), std::move(encoded), std::move(pages_));
  }

 private:
  Charge charge_;
  Charge growth_;
  file::Pages pages_;
};

}  // namespace keyportal::stages
