# An outside PostgreSQL whose certificate is verified, and TLS on both ports. Needs the Secrets taktline-tokens
# (key: tokens), taktline-database (keys: url, ca.crt) and taktline-tls (keys: tls.crt, tls.key).
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: taktline
resources:
  - ../../base
images:
  - name: taktline
    newName: taktline
    newTag: 1.2.0
patches:
  - path: deployment.yaml
