// The zip file that a workbook is, and the XML in its parts, which is parsed as it is unpacked.
#pragma once

#include <charconv>
#include <memory>
#include <optional>
#include <string>

#include "engine/reading/text/budget.hpp"
#include "engine/reading/text/text.hpp"
#include "engine/runtime/errors.hpp"

struct zip;

namespace sumforge::engine {

[[noreturn]] inline void reject_damaged(std::string_view how) {
  reject("the workbook is damaged: {}", how);
}

[[noreturn]] inline void reject_encrypted() {
  reject("the workbook is encrypted; save a copy without its password");
}

/// Parses a number of XML Schema, which may have spaces around it and a plus sign. Any other text
/// means that the workbook is damaged.
template <class Number>
Number number_in(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+')) text.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || end != text.end())
    reject_damaged("it has text where a number belongs");
  return number;
}

std::string with_forward_slashes(std::string path);

/// Names here are without their namespace's prefix, which each writer is free to choose.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char* const* pairs) : pairs_(pairs) {}

  /// The first of that name. It is empty if there is none.
  std::string_view operator[](std::string_view name) const;
  bool is_true(std::string_view name) const {
    return (*this)[name] == "1" || (*this)[name] == "true";
  }

 private:
  const char* const* pairs_;
};

class XmlHandler {
 public:
  virtual ~XmlHandler() = default;

  virtual void start(std::string_view name, XmlAttributes attributes) = 0;
  virtual void end(std::string_view /*name*/) {}
  /// Text may come in any number of pieces.
  virtual void text(std::string_view /*piece*/) {}
  /// Whether the rest of the part is of no interest.
  virtual bool is_done() const { return false; }
};

class Archive {
 public:
  /// The bytes must outlast it. Throws if it is damaged, or says that it unpacks past the limit.
  Archive(std::string_view bytes, ReadingBudget& budget);

  ReadingBudget& budget() const { return budget_; }

  bool has(const std::string& part) const;
  /// Throws if the part is missing, encrypted or damaged.
  void parse(const std::string& part, XmlHandler& handler) const;

  /// For a part that needs only its start tags.
  template <class Visit>
  void for_each_element(const std::string& part, Visit visit) const {
    struct Starts final : XmlHandler {
      explicit Starts(Visit& given) : each(given) {}
      void start(std::string_view name, XmlAttributes attributes) override {
        each(name, attributes);
      }
      Visit& each;
    } handler(visit);
    parse(part, handler);
  }

 private:
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  ReadingBudget& budget_;
};

}  // namespace sumforge::engine
