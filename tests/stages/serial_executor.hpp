// Runs a stage on the calling thread, with no limit on memory.
#pragma once

#include "stages/fill/index_image.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::stages {

class SerialExecutor final : public Executor, private Account {
 public:
  void for_each(std::size_t count, const Body& body) override {
    for (std::size_t item = 0; item < count; ++item) body(item, *this);
  }
  void enter(std::string_view /*stage*/, int /*level*/) override {}
  void enter_scale(int /*scale*/, std::size_t /*scales*/) override {}
  void advance_sums(double /*sums*/) override {}
  void expect(const Workload& /*workload*/) override {}
  void advance(std::size_t /*vertices*/) override {}
  void count_sweep(SweptBy /*kind*/, std::size_t /*nodes*/) override {}
  Account& memory() override { return *this; }
  Scratch& scratch() override { return scratch_; }

 private:
  void take(std::uint64_t /*bytes*/, std::string_view /*purpose*/,
            std::string_view /*advice*/) override {}
  void give_back(std::uint64_t /*bytes*/) noexcept override {}
  void foresee(std::uint64_t /*bytes*/, std::string_view /*purpose*/,
               std::string_view /*advice*/) override {}

  SpareChunks spares_{*this};
  Scratch scratch_{spares_};
};

inline Oracle oracle_of(IndexImage image, const Graph& graph, const Recipe& recipe) {
  return std::move(image).freeze({graph, recipe},
                                 file::encode_source({graph, recipe}, serial_loops()));
}

}  // namespace keyportal::stages
