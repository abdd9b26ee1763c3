#include "isleplan/run/load_instance.hpp"

#include "run/input/input_files.hpp"
#include "run/input/reading_notes.hpp"
#include "run/run.hpp"

namespace isleplan {

Instance load_instance_on(const std::filesystem::path& path, const Options& options, const Ranks& ranks,
                          const RunObserver& observer, bool tells_of_columns) {
    Instance instance;
    std::string json;
    ranks.agree([&] {
        if (ranks.rank() != 0) return;
        LoadedInstance loaded = read_instance_file(path, options);
        tell_of_reading(path, loaded, observer);
        if (tells_of_columns) tell_of_columns(path, loaded, observer);
        instance = std::move(loaded.instance);
        if (ranks.size() > 1) json = instance_to_json(instance);
    });
    json = ranks.broadcast(std::move(json));
    ranks.agree([&] {
        if (ranks.rank() != 0) instance = parse_instance(json, path.string(), "json").instance;
    });
    return instance;
}

Instance load_instance(const std::filesystem::path& path, std::string_view format, const Communicator& communicator,
                       const std::function<void(const std::string&)>& note) {
    const Ranks ranks = Ranks::duplicate(communicator);
    Options options;
    ranks.agree([&] {
        if (ranks.rank() == 0 && !format.empty()) options.set("format", std::string(format));
    });
    return load_instance_on(path, options, ranks, {.note = note, .warning = note});
}

}  // namespace isleplan
