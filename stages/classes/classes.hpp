// The classes of one child of a node (Definition 1 and Lemma 6).
//
// A vertex's class vector is its distance to one portal of each block in focus, less the mean
// of these: adding a constant to a row does not move its best portal. Vertices with similar vectors
// make a class. No guarantee rests on how similar they are, since key lines are proved from the
// members' whole rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "stages/classes/front_view.hpp"

namespace keyportal::stages {

class Classes {
 public:
  /// Up to `count` classes for the positions from `begin` to `end`. Those that store no block of
  /// the front are in none.
  Classes(const FrontView& front, std::uint32_t begin, std::uint32_t end, std::size_t count,
          Executor& executor);

  [[nodiscard]] std::size_t count() const { return classes_.size(); }
  /// Positions, rising.
  [[nodiscard]] std::span<const std::uint32_t> members(std::size_t of) const {
    return {members_.data() + classes_[of].begin, members_.data() + classes_[of].end};
  }
  /// About how far apart the class's vectors lie; negative for a single member.
  [[nodiscard]] float width(std::size_t of) const { return classes_[of].width; }

  /// Moves some members of a class of two or more into a new, last class.
  void split(std::size_t of);

 private:
  struct Class {
    std::uint32_t begin;
    std::uint32_t end;
    /// Two members whose vectors are far apart.
    std::uint32_t one_end = 0;
    std::uint32_t other_end = 0;
    float width = -1;
  };

  [[nodiscard]] Class measured(std::uint32_t begin, std::uint32_t end) const;
  [[nodiscard]] const float* vector_of(std::uint32_t position) const {
    return vectors_ + std::size_t{position - first_position_} * dimensions_;
  }

  std::uint32_t first_position_;
  std::size_t dimensions_;
  Allocation storage_;
  float* vectors_;
  std::vector<std::uint32_t> members_;
  std::vector<Class> classes_;
};

}  // namespace keyportal::stages
