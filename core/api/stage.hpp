// A part of a fit that workers can share.
#pragma once

#include <functional>
#include <string>
#include <utility>

#include "api/packing.hpp"
#include "api/table.hpp"

namespace annuli {

// Independent tasks. A task's output must depend on its number and on earlier stages alone, never on which tasks the
// same worker ran before it: only then is a result identical for any number of workers.
struct Stage {
  std::string label;  // For the progress bar: "Bootstrap".
  std::size_t tasks;
  std::function<Numbers(std::size_t task)> run;
  std::function<void(std::vector<Numbers> outputs)> gather;
  // Optional: a row to show as soon as a task is done.
  std::function<Row(std::size_t task, const Numbers& output)> preview;
};

// `run(task)` gives any value that api/packing.hpp can pack, and `gather` gets a vector of them.
template <class Run, class Gather>
Stage stage_of(std::string label, std::size_t tasks, Run run, Gather gather) {
  using Output = decltype(run(tasks));
  return {std::move(label), tasks, [run](std::size_t task) { return packed(run(task)); },
          [gather](std::vector<Numbers> packets) {
            std::vector<Output> outputs;
            outputs.reserve(packets.size());
            for (Numbers& packet : packets) outputs.push_back(unpacked<Output>(std::exchange(packet, {})));
            gather(std::move(outputs));
          }};
}

}  // namespace annuli
