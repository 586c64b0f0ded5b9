// sumforge-reference NAME NUMBER... times one reference and prints Google Benchmark's JSON.
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "reference.hpp"

int main(int argc, char** argv) {
  using namespace sumforge::reference;
  const std::map<std::string, void (*)(benchmark::State&, Numbers)> references{
      {"memset-and-read", memset_and_read},
      {"store-and-read", store_and_read},
      {"memset", fill},
      {"map-and-fill", map_and_fill},
      {"write-to-pipe", write_to_pipe},
      {"write-and-flush", write_and_flush},
      {"horowitz-sahni", horowitz_sahni},
      {"pair-search", pair_search},
      {"ascending-compositions", ascending_compositions},
      {"repeated-search", repeated_search},
      {"smallest-sums", smallest_sums},
      {"callback", by_callback},
      {"pull", by_pull},
      {"iterator", by_iterator},
      {"serial", serial_part},
  };
  if (argc < 3 || !references.contains(argv[1])) {
    std::cerr << "usage: sumforge-reference NAME NUMBER...; ./dev bench calls it\n";
    return 2;
  }
  std::vector<std::int64_t> numbers;
  for (int i = 2; i < argc; ++i) numbers.push_back(std::stoll(argv[i]));
  auto* const timed =
      benchmark::RegisterBenchmark(argv[1], references.at(argv[1]), Numbers(numbers));
  timed->Iterations(1)->Unit(benchmark::kSecond);
  if (references.at(argv[1]) == serial_part) timed->UseManualTime();
  std::string json = "--benchmark_format=json";
  std::vector<char*> flags{argv[0], json.data()};
  int count = 2;
  benchmark::Initialize(&count, flags.data());
  benchmark::RunSpecifiedBenchmarks();
}
