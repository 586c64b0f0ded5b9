// A run's journal, and its form as lines of text in a checkpoint or a saved plan.
#pragma once

#include <map>
#include <mutex>

#include "kernels/journal.hpp"

namespace sumforge::engine {

class StoredJournal final : public kernels::Journal {
 public:
  std::optional<std::string> find(const std::string& key) const override;
  void record(std::string key, std::string bytes) override;
  void erase(const std::string& prefix) override;

  /// Returns a line "entry KEY HEX" for each entry.
  std::string text() const;
  /// Adds the entries of such lines.
  void add_text(std::string_view lines);

 private:
  mutable std::mutex mutex_;
  std::map<std::string, std::string> entries_;
};

}  // namespace sumforge::engine
