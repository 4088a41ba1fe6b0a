"""Dossiers that record a verification, and earlier versions of a project to compare with."""
