// Results that a search writes down, so that a later process need not work them out again.
//
// A checkpoint keeps the journal of a run, and a saved plan is the journal of its set-up. Each
// entry is the result of work that would give the same result if it were done again. So a search
// that finds an entry goes on exactly as the one that wrote it did.
#pragma once

#include <cstring>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace sumforge::kernels {

/// Jobs may use a journal at the same time.
class Journal {
 public:
  virtual ~Journal() = default;

  virtual std::optional<std::string> find(const std::string& key) const = 0;
  virtual void record(std::string key, std::string bytes) = 0;
  /// Removes the entries whose keys start with `prefix`.
  virtual void erase(const std::string& prefix) = 0;
};

/// Turns values into the bytes of an entry. A value is a number, a string or a vector, or has a
/// method `fields(archive)` that gives the archive its members. Users keep these bytes in files, so
/// the members of such a type must stay as they are.
class EntryWriter {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (write(values), ...);
  }

  std::string bytes;

 private:
  template <class T>
  void write(const T& value) {
    if constexpr (requires { value.begin(); }) {
      write(value.size());
      for (const auto& element : value) write(element);
    } else if constexpr (std::is_class_v<T>) {
      const_cast<T&>(value).fields(*this);  // NOLINT(*-const-cast): one method serves both ways
    } else {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
  }
};

/// Reads what an EntryWriter wrote. Throws std::length_error if the bytes end too soon.
class EntryReader {
 public:
  explicit EntryReader(std::string_view bytes) : rest_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (read(values), ...);
  }

 private:
  template <class T>
  void read(T& value) {
    if constexpr (requires { value.begin(); }) {
      std::size_t size = 0;
      read(size);
      require(size);
      value.resize(size);
      for (auto& element : value) read(element);
    } else if constexpr (std::is_class_v<T>) {
      value.fields(*this);
    } else {
      require(sizeof value);
      std::memcpy(&value, rest_.data(), sizeof value);
      rest_.remove_prefix(sizeof value);
    }
  }

  void require(std::size_t bytes) const {
    if (bytes > rest_.size()) throw std::length_error("a saved plan or checkpoint is damaged");
  }

  std::string_view rest_;
};

/// The entries of a journal whose keys have one prefix. Without a journal, it finds nothing and
/// records nothing.
class JournalPage {
 public:
  JournalPage() = default;
  explicit JournalPage(Journal* journal) : journal_(journal) {}

  explicit operator bool() const { return journal_ != nullptr; }

  /// Returns the page of one part of the work. The name has no space in it.
  JournalPage operator/(std::string_view name) const {
    JournalPage part = *this;
    if (journal_ != nullptr) part.prefix_.append(name).push_back('/');
    return part;
  }

  /// Fills in the values and returns true if there is such an entry.
  template <class... Values>
  bool find(std::string_view name, Values&... values) const {
    const auto bytes = journal_ != nullptr ? journal_->find(key(name)) : std::nullopt;
    if (bytes) EntryReader{*bytes}(values...);
    return bytes.has_value();
  }

  template <class... Values>
  void record(std::string_view name, const Values&... values) const {
    if (journal_ == nullptr) return;
    EntryWriter writer;
    writer(values...);
    journal_->record(key(name), std::move(writer.bytes));
  }

  /// Removes the entries whose names start so.
  void forget(std::string_view name = "") const {
    if (journal_ != nullptr) journal_->erase(key(name));
  }

 private:
  std::string key(std::string_view name) const { return prefix_ + std::string(name); }

  Journal* journal_ = nullptr;
  std::string prefix_;
};

}  // namespace sumforge::kernels
