// The C++ interface from outside: every header, and errors across the library's border.
#include <sumforge/sumforge.hpp>

#include <iostream>

namespace {

bool check(bool holds, const char* what) {
  if (!holds) std::cerr << "failed: " << what << '\n';
  return holds;
}

bool refuses(const sumforge::Query& query) {
  try {
    sumforge::count(query);
  } catch (const sumforge::Error& error) {
    return error.kind() == sumforge::Error::Kind::invalid;
  }
  return false;
}

}  // namespace

int main() try {
  const sumforge::Query lottery{.n = 49, .sum = 150, .length = 6};
  std::uint64_t pushed = 0;
  sumforge::list(lottery, [&](const sumforge::Block& block) { pushed += block.size(); },
                 {.algorithm = "ldg"});
  std::uint64_t with_one = 0;
  for (const sumforge::Subset subset : sumforge::Subsets({.n = 10, .sum = 15}))
    with_one += subset.contains(1) ? 1 : 0;
  std::string text;
  sumforge::write(
      {.values = sumforge::read_values("amount\n5\n4\n9\n11\n").values, .sum = 9, .length = 2}, {},
      [&](std::string_view bytes) { text += bytes; });

  bool good = check(sumforge::count(lottery) == 165772 && pushed == 165772, "count and list");
  good &= check(with_one == 9, "iterate");
  good &= check(text == "5 4\n", "read and write");
  good &= check(refuses({.n = 5, .sum = {9, 3}}), "errors");
  good &= check(sumforge::machine().threads > 0, "machine");
  return good ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
