"""Rule packs: house rules in YAML, with conditions in CEL. Imported only when a project has one."""
