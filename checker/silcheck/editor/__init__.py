"""The language server: findings, figures and names as a spec is typed."""
