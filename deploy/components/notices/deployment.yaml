apiVersion: apps/v1
kind: Deployment
metadata:
  name: taktline
spec:
  template:
    spec:
      containers:
        - name: taktline
          env:
            - name: TAKTLINE_RECEIVERS
              value: /etc/taktline/receivers/receivers.toml
          volumeMounts:
            - name: receivers
              mountPath: /etc/taktline/receivers
              readOnly: true
      volumes:
        - name: receivers
          secret:
            secretName: taktline-receivers
            defaultMode: 0440
