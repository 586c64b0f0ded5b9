#include "engine/runtime/stored_journal.hpp"

#include <boost/algorithm/hex.hpp>
#include <sstream>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {

std::optional<std::string> StoredJournal::find(const std::string& key) const {
  const std::lock_guard lock(mutex_);
  const auto entry = entries_.find(key);
  return entry != entries_.end() ? std::optional(entry->second) : std::nullopt;
}

void StoredJournal::record(std::string key, std::string bytes) {
  const std::lock_guard lock(mutex_);
  entries_[std::move(key)] = std::move(bytes);
}

void StoredJournal::erase(const std::string& prefix) {
  const std::lock_guard lock(mutex_);
  std::erase_if(entries_, [&](const auto& entry) { return entry.first.starts_with(prefix); });
}

std::string StoredJournal::text() const {
  const std::lock_guard lock(mutex_);
  std::string lines;
  for (const auto& [key, bytes] : entries_)
    lines += fmt::format("entry {} {}\n", key, boost::algorithm::hex_lower(bytes));
  return lines;
}

void StoredJournal::add_text(std::string_view lines) {
  std::istringstream words{std::string(lines)};
  try {
    for (std::string label, key, hex; words >> label >> key >> hex;)
      record(key, boost::algorithm::unhex(hex));
  } catch (const boost::algorithm::hex_decode_error&) {
    reject("a saved plan or checkpoint is damaged");
  }
}

}  // namespace sumforge::engine
