// Where a kernel puts its subsets: a block of the caller's memory, handed over when it is full.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <utility>

#include "kernels/mask.hpp"

namespace sumforge::kernels {

class Emitter {
 public:
  explicit Emitter(std::size_t words) : words_(words) {}
  virtual ~Emitter() = default;

  /// Returns the number of words in one subset.
  std::size_t words() const { return words_; }

  void emit(MaskView mask) {
    std::copy(mask.begin(), mask.end(), next());
    commit(1);
  }

  /// For kernels that write in bulk: put up to room() subsets at next(), then commit() them.
  Word* next() const { return block_ + size_ * words_; }
  std::size_t room() const { return capacity_ - size_; }
  void commit(std::size_t subsets) {
    assert(subsets <= room());
    size_ += subsets;
    committed_ += subsets;
    if (size_ == capacity_) flush();
  }

  /// Counts candidates for the statistics. It is also how a search that finds nothing is stopped.
  void explore(std::uint64_t candidates = 1) {
    explored_ += candidates;
    work(candidates);
  }

  /// Lets the caller stop work that explores nothing.
  void work(std::uint64_t steps) {
    unpolled_steps_ += steps;
    if (unpolled_steps_ < steps_between_polls) return;
    polled_steps_ += std::exchange(unpolled_steps_, 0);
    poll();
  }

  std::uint64_t committed() const { return committed_; }
  std::uint64_t explored() const { return explored_; }
  /// Returns all the steps that explore() and work() have been told of.
  std::uint64_t steps() const { return polled_steps_ + unpolled_steps_; }

 protected:
  /// Tens of microseconds of the quickest kernel, and tens of milliseconds of the slowest.
  static constexpr std::uint64_t steps_between_polls = 1 << 16;

  /// Takes the filled() part of the block and gives the kernel an empty one through write_to().
  virtual void flush() = 0;
  /// Throws if the work is to stop. May flush.
  virtual void poll() = 0;

  std::size_t filled() const { return size_; }
  void write_to(Word* block, std::size_t subsets) {
    block_ = block;
    capacity_ = subsets;
    size_ = 0;
  }

 private:
  std::size_t words_;
  Word* block_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  std::uint64_t committed_ = 0;
  std::uint64_t explored_ = 0;
  std::uint64_t unpolled_steps_ = 0;
  std::uint64_t polled_steps_ = 0;
};

}  // namespace sumforge::kernels
