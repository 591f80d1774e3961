# Production with notices. Also needs the Secret taktline-receivers (key: receivers.toml).
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: taktline
resources:
  - ../production
components:
  - ../../components/notices
