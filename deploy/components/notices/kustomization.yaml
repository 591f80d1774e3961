# Lets the server post notices. Needs the Secret taktline-receivers (key: receivers.toml).
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - path: deployment.yaml
  # HTTPS, wherever the receivers are.
  - target:
      kind: NetworkPolicy
      name: taktline
    patch: |-
      - op: add
        path: /spec/egress/-
        value:
          ports:
            - port: 443
              protocol: TCP
