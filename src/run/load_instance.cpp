#include "isleplan/run/load_instance.hpp"

#include "islands/mpi/ranks.hpp"
#include "run/output/format_note.hpp"

namespace isleplan {

Instance load_instance(const std::filesystem::path& path, std::string_view format, const Communicator& communicator,
                       const std::function<void(const std::string&)>& note) {
    const Ranks ranks = Ranks::duplicate(communicator);
    Instance instance;
    std::string json;
    ranks.agree([&] {
        if (ranks.rank() != 0) return;
        LoadedInstance loaded = read_instance(path, format);
        if (note && loaded.format != "json") note(format_note(path, loaded));
        instance = std::move(loaded.instance);
        if (ranks.size() > 1) json = instance_to_json(instance);
    });
    json = ranks.broadcast(std::move(json));
    ranks.agree([&] {
        if (ranks.rank() != 0) instance = parse_instance(json, path.string(), "json").instance;
    });
    return instance;
}

}  // namespace isleplan
