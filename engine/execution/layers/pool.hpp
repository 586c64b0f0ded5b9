// The memory that layers live in.
#pragma once

#include <cstddef>
#include <span>

#include "engine/execution/layers/schedule.hpp"

namespace sumforge::engine {

/// Lends each layer its bytes, in the layers' order, and takes them back in the same order.
class Pool {
 public:
  virtual ~Pool() = default;
  virtual std::span<std::byte> lend(std::size_t layer, std::size_t bytes) = 0;
  virtual void take_back(std::size_t layer) noexcept = 0;
};

/// One mapping, in huge pages where the system gives them, laid out and placed as scheduled. Page
/// faults cost more than all the copying, so a layer's pages stay mapped for the next but one.
class MappedPool final : public Pool {
 public:
  MappedPool(const Schedule& schedule, const Topology& topology);
  MappedPool(const MappedPool&) = delete;
  MappedPool& operator=(const MappedPool&) = delete;
  ~MappedPool() override;

  std::span<std::byte> lend(std::size_t layer, std::size_t bytes) override;
  /// Once no layer is left to reuse them, the pages go back to the system.
  void take_back(std::size_t layer) noexcept override;

 private:
  std::vector<std::size_t> offsets_;
  std::span<std::byte> mapping_;
  std::span<std::byte> pool_;
  std::span<std::byte> newest_;
};

}  // namespace sumforge::engine
