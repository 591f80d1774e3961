# Small replicas and a PostgreSQL of their own, with no TLS and no backups.
# Needs the Secrets taktline-tokens (key: tokens) and taktline-database (key: password).
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: taktline
resources:
  - ../../base
  - postgres.yaml
images:
  - name: taktline
    newName: taktline
    newTag: 1.2.0
patches:
  - path: deployment.yaml
